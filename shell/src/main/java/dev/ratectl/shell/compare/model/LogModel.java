package dev.ratectl.shell.compare.model;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.replay.LogRequest;
import dev.ratectl.rules.replay.LogSummary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/** Puts each request of a log to every contender, on the log's own clock. */
public final class LogModel {
  /** For the reorder buffer, the census and the rest of the program. */
  private static final long HEAP_SET_ASIDE = 96 << 20;

  /** Twice what an active caller takes, since a heap that is nearly full is mostly collected. */
  private static final long HEAP_A_CALLER = 3000;

  private static final long FEWEST_CALLERS = 1000;
  private static final int EXACT_CALLERS = 200_000;
  private static final int LONGEST_REQUEST = 60;

  private final Terms terms;
  private final List<Contender> contenders;
  private final long mostCallers;
  private final MemoryLimiter web2;
  private final Map<Contender, Quota> quotas = new EnumMap<>(Contender.class);
  private final Map<Contender, Limits> limits = new EnumMap<>(Contender.class);
  private final Map<Contender, Integer> worstBursts = new EnumMap<>(Contender.class);
  private final Map<Integer, LogRequest> firstOfPattern = new TreeMap<>();
  private final Timeline timeline = new Timeline();
  private final Census census = new Census(EXACT_CALLERS);

  /** The one that was seen longest ago comes first. */
  private final Map<Caller, Visitor> active = new LinkedHashMap<>(16, 0.75f, true);

  private long now;
  private long mostActive;
  private boolean overflowed;

  public LogModel(Terms terms) {
    this(
        terms,
        Math.max(
            FEWEST_CALLERS, (Runtime.getRuntime().maxMemory() - HEAP_SET_ASIDE) / HEAP_A_CALLER));
  }

  LogModel(Terms terms, long mostCallers) {
    this.terms = terms;
    this.contenders = terms.contenders();
    this.mostCallers = mostCallers;
    this.web2 = new MemoryLimiter(() -> now, 4 * mostCallers);
    for (Contender contender : contenders) {
      if (contender.isOnChain()) {
        limits.put(contender, terms.limits(contender));
      } else {
        quotas.put(contender, terms.quota(contender));
      }
    }
  }

  /** Reads the log to its end. A model serves one log. */
  public Modelled run(AccessLog log, String name, LongConsumer bytesRead) {
    LogSummary summary = log.read(this::decide, bytesRead);
    List<String> warnings = new ArrayList<>(summary.warnings());
    if (overflowed || web2.hasOverflowed()) {
      warnings.add(
          "more callers were active at once than fit in memory, so some started afresh and too few"
              + " requests may count as denied. Give Java more, as with JAVA_OPTS=-Xmx8g.");
    }
    Answers total = timeline.total();
    return new Modelled(
        name,
        summary,
        terms,
        census.count(),
        census.isEstimate(),
        mostActive,
        contenders.stream().map(contender -> outcome(contender, total)).toList(),
        splits(total),
        timeline.step(),
        timeline.periods(contenders),
        warnings);
  }

  private void decide(LogRequest request) {
    now = request.millis();
    Caller caller = callerOf(request);
    Visitor visitor = visit(caller);
    int allowedBy = 0;
    for (Contender contender : contenders) {
      allowedBy |= allows(contender, caller, visitor) ? contender.bit() : 0;
    }
    visitor.remember(now, allowedBy, terms.windowSeconds() * 1000);
    for (Contender contender : contenders) {
      worstBursts.merge(contender, visitor.burst(contender), Math::max);
    }
    timeline.add(now, allowedBy);
    firstOfPattern.putIfAbsent(allowedBy, request);
  }

  private boolean allows(Contender contender, Caller caller, Visitor visitor) {
    return contender.isOnChain()
        ? visitor.consume(requireNonNull(limits.get(contender)), now)
        : web2.spend(new Charge("compare", requireNonNull(quotas.get(contender)), caller), 1)
            .allowed();
  }

  private Visitor visit(Caller caller) {
    Visitor visitor = active.get(caller);
    if (visitor == null) {
      makeRoom();
      visitor = new Visitor(now);
      active.put(caller, visitor);
      census.add(caller.id());
      mostActive = Math.max(mostActive, active.size());
    }
    return visitor;
  }

  private void makeRoom() {
    for (Iterator<Visitor> oldest = active.values().iterator(); oldest.hasNext(); ) {
      boolean idle = now - oldest.next().lastSeen() >= terms.forgottenAfterMillis();
      if (!idle && active.size() < mostCallers) {
        return;
      }
      overflowed |= !idle;
      oldest.remove();
    }
  }

  private Modelled.Outcome outcome(Contender contender, Answers total) {
    long denied = total.deniedBy(contender);
    return new Modelled.Outcome(
        contender,
        total.total() - denied,
        denied,
        worstBursts.getOrDefault(contender, 0),
        total.differing(contender, terms.solana()));
  }

  private List<Modelled.Split> splits(Answers total) {
    List<Modelled.Split> splits = new ArrayList<>();
    firstOfPattern.forEach(
        (pattern, first) -> {
          List<Contender> allowedBy =
              contenders.stream().filter(each -> Answers.allows(pattern, each)).toList();
          if (!allowedBy.isEmpty() && allowedBy.size() < contenders.size()) {
            splits.add(
                new Modelled.Split(
                    allowedBy,
                    total.exactly(pattern),
                    Instant.ofEpochMilli(first.millis()),
                    callerOf(first).id(),
                    shortened(first.request().method() + " " + first.request().path())));
          }
        });
    splits.sort(Comparator.comparingLong(Modelled.Split::requests).reversed());
    return splits;
  }

  private static Caller callerOf(LogRequest request) {
    return Caller.ip(request.request().address(), RuleSet.EMPTY.ipv6Prefix());
  }

  private static String shortened(String text) {
    return text.codePointCount(0, text.length()) <= LONGEST_REQUEST
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_REQUEST - 1)) + "…";
  }
}
