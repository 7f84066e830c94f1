package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.replay.ReplayResult.CallerCount;
import dev.ratectl.rules.suggest.RuleSuggestion.Denials;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Counts the callers and requests that one rule denies, and keeps the callers most denied. */
final class DenialRanking {
  private static final class HitCount implements HitGrouper.Group {
    private long hits;

    @Override
    public void add(long millis) {
      hits++;
    }

    @Override
    public long bytes() {
      return 24;
    }
  }

  private final TreeSet<CallerCount> mostDenied =
      new TreeSet<>(
          Comparator.comparingLong(CallerCount::requests)
              .reversed()
              .thenComparing(CallerCount::caller));
  private long callers;
  private long requests;

  private DenialRanking() {}

  /** Returns the denials of each rule, by its position, with at most {@code top} callers named. */
  static List<Denials> byRule(RecordSpool<RuleHit> denied, int ruleCount, int top, long maxBytes) {
    List<DenialRanking> rankings = Stream.generate(DenialRanking::new).limit(ruleCount).toList();
    new HitGrouper<>(
            maxBytes,
            rule -> new HitCount(),
            (counter, count) -> rankings.get(counter.rule()).add(counter.caller(), count.hits, top))
        .group(denied);
    return rankings.stream()
        .map(each -> new Denials(each.callers, each.requests, List.copyOf(each.mostDenied)))
        .toList();
  }

  private void add(Caller caller, long denials, int top) {
    callers++;
    requests += denials;
    mostDenied.add(new CallerCount(caller, denials));
    if (mostDenied.size() > top) {
      mostDenied.pollLast();
    }
  }
}
