package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Limit;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds the counters that could deny a request. At a high percentile they are few, so a replay of
 * those alone is quick, and fits in memory when a replay of all would not.
 */
final class DenialCandidates implements AutoCloseable {
  /**
   * A counter denies nothing under its rule's limit at {@code index}, if both that limit and its
   * burst are at least this.
   */
  private record SafeCount(CounterId counter, int index, long count) {
    static SafeCount read(DataInput in) throws IOException {
      return new SafeCount(CounterId.read(in), in.readByte(), in.readLong());
    }

    void write(DataOutput out) throws IOException {
      counter.write(out);
      out.writeByte(index);
      out.writeLong(count);
    }
  }

  private final RecordSpool<SafeCount> safeCounts =
      new RecordSpool<>(SafeCount::write, SafeCount::read);
  private final boolean layered;

  /**
   * Takes whether the set has layers, so that one rule's denials can change what another counts.
   */
  DenialCandidates(boolean layered) {
    this.layered = layered;
  }

  void add(CounterId counter, RulePeaks.CallerMeters caller) {
    List<PeakMeter> meters = caller.meters();
    for (int i = 0; i < meters.size(); i++) {
      long count = safeCount(meters.get(i), caller.requests());
      if (count > 1) {
        safeCounts.add(new SafeCount(counter, i, count));
      }
    }
  }

  /** Selects those that could deny under these rules, or all if there are too many to remember. */
  Predicate<CounterId> under(List<CountingRule> rules, long maxBytes) {
    Set<CounterId> candidates = new HashSet<>();
    long bytes = 0;
    for (SafeCount safe : safeCounts) {
      Limit limit = rules.get(safe.counter().rule()).quota().limits().get(safe.index());
      if (Math.min(limit.count(), limit.capacity()) < safe.count()
          && candidates.add(safe.counter())) {
        bytes += safe.counter().bytes();
        if (bytes > maxBytes) {
          return counter -> true;
        }
      }
    }
    return candidates::contains;
  }

  @Override
  public void close() {
    safeCounts.close();
  }

  private long safeCount(PeakMeter meter, long requests) {
    // When another layer denies a request, a fixed window may open later than it did here, and
    // then span parts of two. Under the other algorithms, fewer requests never raise a peak.
    boolean mayShift = layered && meter instanceof FixedWindowMeter;
    return mayShift ? Math.min(2 * meter.peak(), requests) : meter.peak();
  }
}
