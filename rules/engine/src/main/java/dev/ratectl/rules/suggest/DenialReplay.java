package dev.ratectl.rules.suggest;

import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Charge;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Replays hits through the real limiter, to find whom each rule denies. The peaks cannot tell that,
 * because a denied request is not counted, in its own layer or in any other.
 */
final class DenialReplay {
  private final List<CountingRule> rules;
  private final MemoryLimiter limiter;
  private long start = -1;
  private long elapsed;

  private DenialReplay(List<CountingRule> rules, long maxBytes) {
    this.rules = rules;
    // The limiter's timers start from its first clock reading, so log time must start at zero too.
    limiter = new MemoryLimiter(() -> elapsed, maxBytes / MemoryLimiter.BYTES_PER_COUNTER);
  }

  /**
   * Adds each hit that its rule denies to {@code denied}. Returns false if some may be missing,
   * because the counters did not fit in memory.
   */
  static boolean run(
      List<CountingRule> rules,
      RecordSpool<RuleHit> hits,
      Predicate<CounterId> mayDeny,
      RecordSpool<RuleHit> denied,
      long maxBytes) {
    DenialReplay replay = new DenialReplay(rules, maxBytes);
    replay.decide(hits, mayDeny, denied);
    return !replay.limiter.hasOverflowed();
  }

  private void decide(
      RecordSpool<RuleHit> hits, Predicate<CounterId> mayDeny, RecordSpool<RuleHit> denied) {
    List<RuleHit> layers = new ArrayList<>();
    for (RuleHit hit : hits) {
      start = start < 0 ? hit.millis() : start;
      elapsed = hit.millis() - start;
      if (mayDeny.test(hit.counter())) {
        if (!rules.get(hit.counter().rule()).shadow()) {
          layers.add(hit);
        } else if (!limiter.spend(charge(hit), 1).allowed()) {
          denied.add(hit);
        }
      }
      if (hit.endsRequest() && !layers.isEmpty()) {
        LayeredVerdict verdict = limiter.spendAll(layers.stream().map(this::charge).toList(), 1);
        if (!verdict.allowed()) {
          denied.add(layers.get(verdict.reportedIndex()));
        }
        layers.clear();
      }
    }
  }

  private Charge charge(RuleHit hit) {
    CountingRule rule = rules.get(hit.counter().rule());
    return new Charge(rule.name(), rule.quota(), hit.counter().caller());
  }
}
