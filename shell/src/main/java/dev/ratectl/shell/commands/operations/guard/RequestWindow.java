package dev.ratectl.shell.commands.operations.guard;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;

/**
 * Counts requests by when they were allowed, and not by when they were read. Their times are known
 * only roughly, so they count towards a window only if they certainly lie within it.
 */
final class RequestWindow {
  /** Requests that were all allowed between two times. */
  record Batch(Instant from, Instant to, long requests) {}

  /** A window that held more requests than the threshold. */
  record Breach(long requests, Instant end) {}

  private record Span(long from, long to) {}

  /** A long window is counted in about this many steps, which bounds the memory. */
  private static final int STEPS = 600;

  private final TrafficThreshold threshold;
  private final Duration maxLateness;
  private final long windowMillis;
  private final long stepMillis;
  private final NavigableMap<Span, Long> counts =
      new TreeMap<>(Comparator.comparingLong(Span::to).thenComparingLong(Span::from));
  private long uncheckedFrom = Long.MAX_VALUE;

  /** Requests that are read more than {@code maxLateness} after their window are ignored. */
  RequestWindow(TrafficThreshold threshold, Duration maxLateness) {
    this.threshold = threshold;
    this.maxLateness = maxLateness;
    windowMillis = threshold.window().toMillis();
    stepMillis = Math.max(1, threshold.window().toSeconds() / STEPS * 1000);
  }

  void add(Batch batch) {
    long from = Math.floorDiv(batch.from().toEpochMilli(), stepMillis) * stepMillis;
    long to = -Math.floorDiv(-batch.to().toEpochMilli(), stepMillis) * stepMillis;
    counts.merge(new Span(from, to), batch.requests(), Long::sum);
    uncheckedFrom = Math.min(uncheckedFrom, to);
  }

  void clear() {
    counts.clear();
  }

  /** Returns the requests of the window that ends now. */
  long count(Instant now) {
    long start = now.toEpochMilli() - windowMillis;
    return counts.entrySet().stream()
        .filter(span -> span.getKey().from() >= start)
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  /**
   * Returns the latest breach that the batches since the last call take part in. It need not end
   * now, because a burst can come and go between two polls.
   */
  Optional<Breach> newBreach(Instant now) {
    long expired = now.minus(maxLateness).toEpochMilli() - windowMillis;
    counts.headMap(new Span(expired, expired)).clear();
    PriorityQueue<Batch> inWindow = new PriorityQueue<>(Comparator.comparing(Batch::from));
    long sum = 0;
    Breach latest = null;
    for (Map.Entry<Span, Long> next : counts.entrySet()) {
      Instant end = Instant.ofEpochMilli(next.getKey().to());
      inWindow.add(new Batch(Instant.ofEpochMilli(next.getKey().from()), end, next.getValue()));
      sum += next.getValue();
      Instant start = end.minusMillis(windowMillis);
      while (!inWindow.isEmpty() && inWindow.element().from().isBefore(start)) {
        sum -= inWindow.remove().requests();
      }
      if (sum > threshold.requests() && end.toEpochMilli() >= uncheckedFrom) {
        latest = new Breach(sum, end);
      }
    }
    uncheckedFrom = Long.MAX_VALUE;
    return Optional.ofNullable(latest);
  }
}
