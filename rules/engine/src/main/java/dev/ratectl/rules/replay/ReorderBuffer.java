package dev.ratectl.rules.replay;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Buffers lines for ten minutes of log time, and releases them in time order. Lines with equal
 * times go by the rank of their file, and then by their order in it. A busy site logs millions of
 * lines in ten minutes, so they are packed into one byte array per second. When the buffer is full,
 * the oldest second is released early.
 */
final class ReorderBuffer {
  private static final long HOLD_SECONDS = 600;

  private final long maxBytes;
  private final TreeMap<Long, SecondBucket> buckets = new TreeMap<>();
  private final RecentPaths paths = new RecentPaths();
  private long bufferedBytes;

  /** The first key of the buckets, and the bucket last added to, which spare a search per line. */
  private long oldestSecond = Long.MAX_VALUE;

  private @Nullable SecondBucket filling;
  private SecondBucket draining = new SecondBucket(0);

  ReorderBuffer(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  void add(PackedRequest line) {
    long second = Math.floorDiv(line.millis(), 1000);
    SecondBucket bucket =
        filling != null && filling.epochSecond == second ? filling : buckets.get(second);
    if (bucket == null) {
      bucket = new SecondBucket(second);
      buckets.put(second, bucket);
      oldestSecond = Math.min(oldestSecond, second);
    } else {
      bufferedBytes -= bucket.footprint();
    }
    filling = bucket;
    bucket.add(line);
    bufferedBytes += bucket.footprint();
  }

  /**
   * Returns the next line that is ready for release, or null.
   *
   * @param nowMillis the time that the reading has reached, or {@code Long.MAX_VALUE} at its end
   */
  @Nullable LogRequest poll(long nowMillis) {
    if (draining.isDrained()) {
      if (buckets.isEmpty()
          || !(bufferedBytes > maxBytes || oldestSecond < nowMillis / 1000 - HOLD_SECONDS)) {
        return null;
      }
      Map.Entry<Long, SecondBucket> oldest = buckets.pollFirstEntry();
      draining = oldest.getValue();
      oldestSecond = buckets.isEmpty() ? Long.MAX_VALUE : buckets.firstKey();
      filling = null;
      bufferedBytes -= draining.footprint();
      draining.sort();
    }
    return draining.take(paths);
  }

  private static final class SecondBucket {
    private static final int RANK_SHIFT = 31;
    private static final int MILLIS_SHIFT = 53;

    private final long epochSecond;
    private ByteBuffer bytes = ByteBuffer.allocate(128);

    /**
     * For each line, from the high bits to the low: its millisecond, its file's rank and its
     * offset. Sorting these values therefore sorts the lines.
     */
    private long[] index = new long[4];

    private int count;
    private int taken;

    SecondBucket(long epochSecond) {
      this.epochSecond = epochSecond;
    }

    void add(PackedRequest line) {
      int needed = bytes.position() + line.bytes().length;
      if (needed > bytes.capacity()) {
        bytes = ByteBuffer.allocate(needed + needed / 4).put(bytes.flip());
      }
      if (count == index.length) {
        index = Arrays.copyOf(index, count + count / 2);
      }
      index[count++] =
          (line.millis() - epochSecond * 1000) << MILLIS_SHIFT
              | (long) line.fileRank() << RANK_SHIFT
              | bytes.position();
      bytes.put(line.bytes());
    }

    void sort() {
      Arrays.sort(index, 0, count);
    }

    LogRequest take(RecentPaths paths) {
      long entry = index[taken++];
      bytes.position((int) entry & Integer.MAX_VALUE);
      return new LogRequest(
          epochSecond * 1000 + (entry >>> MILLIS_SHIFT), PackedRequest.unpack(bytes, paths));
    }

    boolean isDrained() {
      return taken == count;
    }

    /** Returns the size in bytes, including the overhead of the objects around the arrays. */
    long footprint() {
      return 200L + bytes.capacity() + (long) Long.BYTES * index.length;
    }
  }
}
