package dev.ratectl.rules.replay;

import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.RuleSetSimulation.Denial;
import dev.ratectl.rules.stats.HeavyHitters;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Replays a log through a rule set and, for comparison, through the set that it would replace. */
public final class LogReplay {
  private static final int MAX_RANKED_CALLERS = 50_000;

  /** Heap that is reserved for the rankings and the program itself. */
  private static final long RESERVED_BYTES = 52 << 20;

  /** Includes headroom for the garbage collector. */
  private static final long BYTES_PER_COUNTER = MemoryLimiter.BYTES_PER_COUNTER * 9 / 8;

  private static final long MIN_COUNTERS = 20_000;

  private final RuleSet rules;
  private final @Nullable RuleSet baselineRules;
  private final RuleSetSimulation simulation;
  private final @Nullable RuleSetSimulation baseline;
  private final HeavyHitters<Caller> denied = new HeavyHitters<>(MAX_RANKED_CALLERS);
  private final HeavyHitters<Caller> newlyDenied = new HeavyHitters<>(MAX_RANKED_CALLERS);
  private final HeavyHitters<Caller> newlyAllowed = new HeavyHitters<>(MAX_RANKED_CALLERS);

  LogReplay(RuleSet rules, @Nullable RuleSet baseline, long maxCounters) {
    long share = baseline == null ? maxCounters : maxCounters / 2;
    this.rules = rules;
    this.baselineRules = baseline;
    this.simulation = new RuleSetSimulation(rules, share);
    this.baseline = baseline == null ? null : new RuleSetSimulation(baseline, share);
  }

  /**
   * Reads the log to its end, with as many counters as the heap has room for.
   *
   * @param baseline the set to compare with, if any
   * @param top how many callers each ranking lists
   * @param progress periodically receives the number of bytes read so far
   */
  public static ReplayResult run(
      AccessLog log, RuleSet rules, @Nullable RuleSet baseline, int top, LongConsumer progress) {
    return run(log, rules, baseline, top, progress, null, 0);
  }

  /**
   * Does the same, and passes each decision to the listener, in time order.
   *
   * @param listenerBytes the heap to leave free for the listener
   */
  public static ReplayResult run(
      AccessLog log,
      RuleSet rules,
      @Nullable RuleSet baseline,
      int top,
      LongConsumer progress,
      @Nullable Consumer<ReplayedRequest> listener,
      long listenerBytes) {
    long freeBytes =
        Runtime.getRuntime().maxMemory() - RESERVED_BYTES - log.heapBytes() - listenerBytes;
    return new LogReplay(rules, baseline, Math.max(MIN_COUNTERS, freeBytes / BYTES_PER_COUNTER))
        .read(log, top, progress, listener);
  }

  ReplayResult read(
      AccessLog log, int top, LongConsumer progress, @Nullable Consumer<ReplayedRequest> listener) {
    log.keepHeadersFor(rules);
    if (baselineRules != null) {
      log.keepHeadersFor(baselineRules);
    }
    LogSummary summary = log.read(logged -> decide(logged, listener), progress);
    ReplayResult.Shift shift =
        baseline == null
            ? null
            : new ReplayResult.Shift(
                newlyDenied.total(),
                newlyAllowed.total(),
                top(newlyDenied, top),
                top(newlyAllowed, top));
    return new ReplayResult(
        summary,
        denied.total(),
        simulation.byRule(),
        UnmatchableRules.find(rules, summary),
        top(denied, top),
        shift,
        warnings(summary, top));
  }

  private void decide(LogRequest logged, @Nullable Consumer<ReplayedRequest> listener) {
    Denial denial = simulation.decide(logged);
    Denial before = baseline == null ? denial : baseline.decide(logged);
    if (denial != null) {
      denied.add(denial.caller());
      if (before == null) {
        newlyDenied.add(denial.caller());
      }
    } else if (before != null) {
      newlyAllowed.add(before.caller());
    }
    if (listener != null) {
      Denial either = denial != null ? denial : before;
      listener.accept(
          new ReplayedRequest(
              logged,
              either != null ? either.caller() : simulation.callerOf(logged.request()),
              denial == null ? null : denial.rule(),
              before == null ? null : before.rule()));
    }
  }

  private static List<ReplayResult.CallerCount> top(HeavyHitters<Caller> callers, int limit) {
    return callers.top(limit).entrySet().stream()
        .map(entry -> new ReplayResult.CallerCount(entry.getKey(), entry.getValue()))
        .toList();
  }

  /** Removing a rule that the log cannot match would otherwise look like no change at all. */
  private List<String> baselineWarnings(RuleSet before, LogSummary summary) {
    Set<String> names = new HashSet<>(UnmatchableRules.find(before, summary).keySet());
    names.removeAll(UnmatchableRules.find(rules, summary).keySet());
    List<Rule> unseen = before.rules().stream().filter(r -> names.contains(r.name())).toList();
    return UnmatchableRules.warnings(before.withRules(unseen), summary).stream()
        .map(warning -> "in the rules before the change, " + warning)
        .toList();
  }

  private List<String> warnings(LogSummary summary, int top) {
    List<String> warnings = new ArrayList<>(summary.warnings());
    warnings.addAll(UnmatchableRules.warnings(rules, summary));
    if (baselineRules != null) {
      warnings.addAll(baselineWarnings(baselineRules, summary));
    }
    if (!simulation.isExact() || (baseline != null && !baseline.isExact())) {
      warnings.add(
          "more callers were active at once than the heap has room for, so some were"
              + " forgotten and denials may be undercounted. Increase the heap, for example"
              + " with JAVA_OPTS=-Xmx2g.");
    }
    if (top > 0 && !(denied.isExact() && newlyDenied.isExact() && newlyAllowed.isExact())) {
      warnings.add(
          "over "
              + MAX_RANKED_CALLERS
              + " callers were ranked, so each caller's count is a lower bound.");
    }
    return warnings;
  }
}
