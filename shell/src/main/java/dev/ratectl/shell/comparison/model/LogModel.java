package dev.ratectl.shell.comparison.model;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.replay.LogReplay;
import dev.ratectl.rules.replay.LogRequest;
import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.rules.replay.ReplayedRequest;
import dev.ratectl.shell.comparison.model.ModelledResult.Disagreement;
import dev.ratectl.shell.report.DecisionTimeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Has every contender decide each request of a log, using the log's timestamps as the clock. */
public final class LogModel {
  /** For the distinct counter and the rest of the program. */
  private static final long RESERVED_HEAP_BYTES = 48 << 20;

  /**
   * Twice what an active caller needs, because a nearly full heap spends most of its time in
   * garbage collection.
   */
  private static final long HEAP_BYTES_PER_CALLER = 3000;

  private static final long MIN_CALLERS = 1000;
  private static final int MAX_EXACT_CALLERS = 200_000;
  private static final int MAX_REQUEST_LENGTH = 60;

  private final ComparedLimit limit;
  private final List<Contender> contenders;
  private final long maxCallers;
  private final MemoryLimiter web2;
  private final Map<Contender, Quota> quotas = new EnumMap<>(Contender.class);
  private final Map<Contender, Limits> chainLimits = new EnumMap<>(Contender.class);
  private final int[] worstBursts = new int[Contender.COUNT];
  private final long[] requestsByPattern = new long[Contender.PATTERNS];
  private final Map<Integer, LogRequest> firstOfPattern = new TreeMap<>();
  private final DecisionTimeline<String> timeline = new DecisionTimeline<>();
  private final DistinctCounter distinctCallers = new DistinctCounter(MAX_EXACT_CALLERS);

  /** In access order: the least recently seen caller comes first. */
  private final Map<Caller, ActiveCaller> active = new LinkedHashMap<>(16, 0.75f, true);

  private int ipv6Prefix = RuleSet.EMPTY.ipv6Prefix();
  private long now;
  private long deniedOnlyByRules;
  private long deniedOnlyByChain;
  private long maxActiveCallers;
  private boolean overflowed;

  LogModel(ComparedLimit limit, long maxCallers) {
    this.limit = limit;
    this.contenders = limit.contenders();
    this.maxCallers = maxCallers;
    this.web2 = new MemoryLimiter(() -> now, 4 * maxCallers);
    for (Contender contender : contenders) {
      if (contender.isOnChain()) {
        chainLimits.put(contender, limit.chainLimits(contender));
      } else {
        quotas.put(contender, limit.quota(contender));
      }
    }
  }

  /** Reads the log to its end, with as many callers as the heap has room for. */
  public static ModelledResult run(
      AccessLog log, String name, ComparedLimit limit, LongConsumer bytesRead) {
    return new LogModel(limit, callersThatFitInHeap(log)).read(log, name, bytesRead);
  }

  /**
   * Does the same through the simulation of {@code rules replay}, and compares each of its
   * decisions with the chain's. The simulation and this model each get half of the heap.
   */
  public static ModelledResult run(
      AccessLog log,
      String name,
      ComparedLimit limit,
      RuleSet rules,
      String rulesName,
      LongConsumer bytesRead) {
    return new LogModel(limit, callersThatFitInHeap(log) / 2)
        .replay(log, name, rules, rulesName, bytesRead);
  }

  ModelledResult read(AccessLog log, String name, LongConsumer bytesRead) {
    LogSummary summary = log.read(this::decide, bytesRead);
    return result(name, summary, null, summary.warnings());
  }

  private ModelledResult replay(
      AccessLog log, String name, RuleSet rules, String rulesName, LongConsumer bytesRead) {
    ipv6Prefix = rules.ipv6Prefix();
    ReplayResult replay =
        LogReplay.run(
            log, rules, null, 0, bytesRead, this::compare, maxCallers * HEAP_BYTES_PER_CALLER);
    RuleFileOutcome ruleFile =
        new RuleFileOutcome(
            rulesName,
            replay.allowed(),
            replay.denied(),
            deniedOnlyByRules,
            deniedOnlyByChain,
            RuleFileOutcome.fit(rules, replay, limit));
    return result(name, replay.log(), ruleFile, replay.warnings());
  }

  private ModelledResult result(
      String name,
      LogSummary summary,
      @Nullable RuleFileOutcome ruleFile,
      List<String> logWarnings) {
    List<String> warnings = new ArrayList<>(logWarnings);
    if (overflowed || web2.hasOverflowed()) {
      warnings.add(
          "the model of the single limit had more active callers than fit in memory, so some"
              + " counters were reset and its denials may be undercounted. Give Java more memory,"
              + " as with JAVA_OPTS=-Xmx8g.");
    }
    return new ModelledResult(
        name,
        summary,
        limit,
        distinctCallers.count(),
        distinctCallers.isEstimate(),
        maxActiveCallers,
        contenders.stream().map(this::outcome).toList(),
        disagreements(),
        timeline,
        ipv6Prefix,
        ruleFile,
        warnings);
  }

  private void compare(ReplayedRequest replayed) {
    boolean chainAllows = limit.solana().allowedIn(decide(replayed.logged()));
    if (replayed.deniedBy() != null) {
      timeline.mark(ModelledResult.RULE_FILE_TITLE);
      deniedOnlyByRules += chainAllows ? 1 : 0;
    } else if (!chainAllows) {
      deniedOnlyByChain++;
    }
  }

  /** Returns the pattern of the contenders that allow the request. */
  private int decide(LogRequest request) {
    now = request.millis();
    Caller caller = callerOf(request);
    ActiveCaller state = stateOf(caller);
    int allowedBy = 0;
    timeline.addRequest(now);
    for (Contender contender : contenders) {
      if (allows(contender, caller, state)) {
        allowedBy |= 1 << contender.index();
      } else {
        timeline.mark(contender.title());
      }
    }
    state.recordDecision(now, allowedBy, limit.windowSeconds() * 1000);
    for (Contender contender : contenders) {
      int index = contender.index();
      worstBursts[index] = Math.max(worstBursts[index], state.burst(contender));
    }
    requestsByPattern[allowedBy]++;
    firstOfPattern.putIfAbsent(allowedBy, request);
    return allowedBy;
  }

  private boolean allows(Contender contender, Caller caller, ActiveCaller state) {
    return contender.isOnChain()
        ? state.consume(requireNonNull(chainLimits.get(contender)), now)
        : web2.spend(new Charge("compare", requireNonNull(quotas.get(contender)), caller), 1)
            .allowed();
  }

  private ActiveCaller stateOf(Caller caller) {
    ActiveCaller state = active.get(caller);
    if (state == null) {
      evictCallers();
      state = new ActiveCaller(now);
      active.put(caller, state);
      distinctCallers.add(caller.id());
      maxActiveCallers = Math.max(maxActiveCallers, active.size());
    }
    return state;
  }

  private void evictCallers() {
    for (Iterator<ActiveCaller> oldest = active.values().iterator(); oldest.hasNext(); ) {
      boolean idle = now - oldest.next().lastSeen() >= limit.idleExpiryMillis();
      if (!idle && active.size() < maxCallers) {
        return;
      }
      overflowed |= !idle;
      oldest.remove();
    }
  }

  private ModelledResult.Outcome outcome(Contender contender) {
    return new ModelledResult.Outcome(
        contender,
        countRequests(contender::allowedIn),
        countRequests(pattern -> !contender.allowedIn(pattern)),
        worstBursts[contender.index()],
        countRequests(
            pattern -> contender.allowedIn(pattern) != limit.solana().allowedIn(pattern)));
  }

  private long countRequests(IntPredicate patterns) {
    return IntStream.range(0, Contender.PATTERNS)
        .filter(patterns)
        .mapToLong(p -> requestsByPattern[p])
        .sum();
  }

  private List<Disagreement> disagreements() {
    List<Disagreement> disagreements = new ArrayList<>();
    for (Map.Entry<Integer, LogRequest> entry : firstOfPattern.entrySet()) {
      int pattern = entry.getKey();
      LogRequest first = entry.getValue();
      List<Contender> allowedBy =
          contenders.stream().filter(each -> each.allowedIn(pattern)).toList();
      if (!allowedBy.isEmpty() && allowedBy.size() < contenders.size()) {
        disagreements.add(
            new Disagreement(
                allowedBy,
                requestsByPattern[pattern],
                Instant.ofEpochMilli(first.millis()),
                callerOf(first).id(),
                truncate(first.request().method() + " " + first.request().path())));
      }
    }
    disagreements.sort(Comparator.comparingLong(Disagreement::requests).reversed());
    return disagreements;
  }

  private static long callersThatFitInHeap(AccessLog log) {
    long freeBytes = Runtime.getRuntime().maxMemory() - RESERVED_HEAP_BYTES - log.heapBytes();
    return Math.max(MIN_CALLERS, freeBytes / HEAP_BYTES_PER_CALLER);
  }

  private Caller callerOf(LogRequest request) {
    return Caller.ip(request.request().address(), ipv6Prefix);
  }

  private static String truncate(String text) {
    return text.codePointCount(0, text.length()) <= MAX_REQUEST_LENGTH
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_REQUEST_LENGTH - 1)) + "…";
  }
}
