package dev.ratectl.bench.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * How much processor time a virtual machine's host has given to others, as Linux counts it. That
 * changes the ratios as well as the rates, because it makes waking a thread slow.
 */
public record StolenTime(long stolenTicks, long allTicks) {
  private static final Path COUNTERS = Path.of("/proc/stat");

  /** The eighth counter is the stolen time. Those after it are already part of the first two. */
  private static final int STOLEN_FIELD = 8;

  /** Returns the totals so far, which are zero on another operating system. */
  public static StolenTime read() throws IOException {
    if (!Files.isReadable(COUNTERS)) {
      return new StolenTime(0, 0);
    }
    long[] ticks =
        Pattern.compile(" +")
            .splitAsStream(Files.readAllLines(COUNTERS).get(0))
            .skip(1)
            .limit(STOLEN_FIELD)
            .mapToLong(Long::parseLong)
            .toArray();
    return new StolenTime(ticks[STOLEN_FIELD - 1], LongStream.of(ticks).sum());
  }

  public long percentSince(StolenTime earlier) {
    return 100 * (stolenTicks - earlier.stolenTicks) / Math.max(1, allTicks - earlier.allTicks);
  }
}
