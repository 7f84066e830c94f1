package dev.ratectl.rules.replay;

import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.stats.HeavyHitters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Replays a log through a rule set and, for comparison, through the set that it would replace. */
public final class LogReplay {
  private static final int MAX_RANKED_CALLERS = 50_000;

  /** Heap that is reserved for the reorder buffer, the rankings and the program itself. */
  private static final long RESERVED_BYTES = 100 << 20;

  /** Includes headroom for the garbage collector. */
  private static final long BYTES_PER_COUNTER = MemoryLimiter.BYTES_PER_COUNTER * 9 / 8;

  private static final long MIN_COUNTERS = 20_000;

  private final int ipv6Prefix;
  private final RuleSetSimulation simulation;
  private final @Nullable RuleSetSimulation baseline;
  private final HeavyHitters<Caller> denied = new HeavyHitters<>(MAX_RANKED_CALLERS);
  private final HeavyHitters<Caller> newlyDenied = new HeavyHitters<>(MAX_RANKED_CALLERS);
  private final HeavyHitters<Caller> newlyAllowed = new HeavyHitters<>(MAX_RANKED_CALLERS);

  LogReplay(RuleSet rules, @Nullable RuleSet baseline, long maxCounters) {
    long share = baseline == null ? maxCounters : maxCounters / 2;
    this.ipv6Prefix = rules.ipv6Prefix();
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
    long countersThatFit = (Runtime.getRuntime().maxMemory() - RESERVED_BYTES) / BYTES_PER_COUNTER;
    return new LogReplay(rules, baseline, Math.max(MIN_COUNTERS, countersThatFit))
        .read(log, top, progress);
  }

  ReplayResult read(AccessLog log, int top, LongConsumer progress) {
    LogSummary summary = log.read(this::decide, progress);
    ReplayResult.Shift shift =
        baseline == null
            ? null
            : new ReplayResult.Shift(
                newlyDenied.total(),
                newlyAllowed.total(),
                top(newlyDenied, top),
                top(newlyAllowed, top));
    return new ReplayResult(
        summary, denied.total(), simulation.byRule(), top(denied, top), shift, warnings(summary));
  }

  private void decide(LogRequest logged) {
    boolean allowed = simulation.allows(logged);
    if (!allowed) {
      denied.add(logged.request().caller(ipv6Prefix));
    }
    if (baseline != null && baseline.allows(logged) != allowed) {
      (allowed ? newlyAllowed : newlyDenied).add(logged.request().caller(ipv6Prefix));
    }
  }

  private static List<ReplayResult.CallerCount> top(HeavyHitters<Caller> callers, int limit) {
    return callers.top(limit).entrySet().stream()
        .map(entry -> new ReplayResult.CallerCount(entry.getKey(), entry.getValue()))
        .toList();
  }

  private List<String> warnings(LogSummary summary) {
    List<String> warnings = new ArrayList<>(summary.warnings());
    if (!simulation.isExact() || (baseline != null && !baseline.isExact())) {
      warnings.add(
          "more callers were active at once than the heap has room for, so some were"
              + " forgotten and denials may be undercounted. Increase the heap, for example"
              + " with JAVA_OPTS=-Xmx2g.");
    }
    if (!denied.isExact() || !newlyDenied.isExact() || !newlyAllowed.isExact()) {
      warnings.add(
          "over "
              + MAX_RANKED_CALLERS
              + " callers were ranked, so each caller's count is a lower bound.");
    }
    return warnings;
  }
}
