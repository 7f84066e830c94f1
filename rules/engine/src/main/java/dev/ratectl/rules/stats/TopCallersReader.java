package dev.ratectl.rules.stats;

import dev.ratectl.rules.stats.CallerSketch.Count;
import dev.ratectl.rules.stats.TopCallers.Entry;
import dev.ratectl.rules.stats.TopCallers.Grouping;
import dev.ratectl.rules.stats.TopCallers.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/** Adds up the sketches of the minutes or hours that overlap a range of time. */
final class TopCallersReader {
  private static final Comparator<Entry> BUSIEST_FIRST =
      Comparator.comparingLong(Entry::requests)
          .reversed()
          .thenComparing(Entry::kind)
          .thenComparing(Entry::caller);

  private final PeriodReader reader;
  private final TimeResolution resolution;
  private final List<Long> periods;
  private final Instant start;
  private final Instant end;

  TopCallersReader(PeriodReader reader, Instant from, Instant to, Instant now) {
    this.reader = reader;
    resolution = TimeResolution.covering(Duration.between(from, now));
    long first = resolution.period(Collections.max(List.of(from, now.minus(Statistics.KEPT))));
    long last = resolution.period(to.isBefore(now) ? to.minusNanos(1) : now);
    periods = LongStream.rangeClosed(first, last).boxed().toList();
    start = resolution.start(first);
    end = periods.isEmpty() ? start : Collections.min(List.of(resolution.start(last + 1), now));
  }

  TopCallers read(Grouping grouping, int limit) {
    // Every request has an address, so these sketches also hold the totals.
    Kind addressKind = grouping == Grouping.NETWORK ? Kind.NETWORK : Kind.IP;
    List<CallerSketch> addresses = sketches(addressKind);
    List<CallerSketch> users = grouping == Grouping.NETWORK ? List.of() : sketches(Kind.USER);
    List<Entry> callers = new ArrayList<>(merged(addressKind, addresses));
    callers.addAll(merged(Kind.USER, users));
    return new TopCallers(
        callers.stream().sorted(BUSIEST_FIRST).limit(limit).toList(),
        start,
        end,
        sum(addresses, CallerSketch::requests),
        sum(addresses, CallerSketch::denied),
        Math.max(
            sum(addresses, CallerSketch::maxUndercount), sum(users, CallerSketch::maxUndercount)),
        uncounted());
  }

  /** Enforcers write the covered requests first, and they are read last, so this is never high. */
  private long uncounted() {
    long decided = requestsIn(StatisticsSeries.ALLOWED) + requestsIn(StatisticsSeries.DENIED);
    return Math.max(0, decided - requestsIn(StatisticsSeries.COVERED));
  }

  private long requestsIn(StatisticsSeries series) {
    return sum(reader.readSets(series, resolution, periods), Traffic::withoutShadows);
  }

  private List<CallerSketch> sketches(Kind kind) {
    return reader.readSketches(kind, resolution, periods);
  }

  private static List<Entry> merged(Kind kind, List<CallerSketch> sketches) {
    Map<String, Count> sums = new HashMap<>();
    for (CallerSketch sketch : sketches) {
      sketch.callers().forEach(count -> sums.merge(count.caller(), count, Count::plus));
    }
    return sums.values().stream()
        .map(sum -> new Entry(sum.caller(), kind, sum.requests(), sum.denied()))
        .toList();
  }

  private static <T> long sum(List<T> items, ToLongFunction<T> number) {
    return items.stream().mapToLong(number).sum();
  }
}
