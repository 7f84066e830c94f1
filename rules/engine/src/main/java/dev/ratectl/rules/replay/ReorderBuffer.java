package dev.ratectl.rules.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.model.ClientAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Buffers lines for ten minutes of log time, and releases them in time order. Lines with equal
 * times keep their order of arrival. A busy site logs millions of lines in ten minutes, so they are
 * packed into one byte array per second. When the buffer is full, the oldest second is released
 * early.
 */
final class ReorderBuffer {
  private static final long HOLD_SECONDS = 600;

  private final long maxBytes;
  private final TreeMap<Long, SecondBucket> buckets = new TreeMap<>();
  private long bufferedBytes;
  private SecondBucket draining = new SecondBucket(0);
  private long lastAddedSecond;

  ReorderBuffer(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  void add(LogLine line) {
    lastAddedSecond = line.millis() / 1000;
    SecondBucket bucket = buckets.get(lastAddedSecond);
    if (bucket == null) {
      bucket = new SecondBucket(lastAddedSecond);
      buckets.put(lastAddedSecond, bucket);
    } else {
      bufferedBytes -= bucket.footprint();
    }
    bucket.add(line);
    bufferedBytes += bucket.footprint();
  }

  /**
   * Returns the next line that is ready for release, or null. The current time is that of the last
   * line added, not the highest time seen. Otherwise one line with a wrong year would end all
   * reordering.
   */
  @Nullable LogLine poll(boolean inputEnded) {
    if (draining.isDrained()) {
      if (buckets.isEmpty()
          || !(inputEnded
              || bufferedBytes > maxBytes
              || buckets.firstKey() < lastAddedSecond - HOLD_SECONDS)) {
        return null;
      }
      Map.Entry<Long, SecondBucket> oldest = buckets.pollFirstEntry();
      draining = oldest.getValue();
      bufferedBytes -= draining.footprint();
      draining.sort();
    }
    return draining.take();
  }

  private static final class SecondBucket {
    private final long epochSecond;
    private ByteBuffer bytes = ByteBuffer.allocate(128);

    /**
     * For each line, its millisecond in the high bits and its offset in the low bits, so that
     * sorting these values is stable.
     */
    private long[] index = new long[4];

    private int count;
    private int taken;

    SecondBucket(long epochSecond) {
      this.epochSecond = epochSecond;
    }

    void add(LogLine line) {
      byte[] text = (line.method() + " " + line.target() + line.user()).getBytes(UTF_8);
      int needed = bytes.position() + 2 * Long.BYTES + 2 * Integer.BYTES + text.length;
      if (needed > bytes.capacity()) {
        bytes = ByteBuffer.allocate(needed + needed / 4).put(bytes.flip());
      }
      if (count == index.length) {
        index = Arrays.copyOf(index, count + count / 2);
      }
      index[count++] = (line.millis() % 1000) << 32 | bytes.position();
      bytes.putLong(line.address().high()).putLong(line.address().low());
      bytes.putInt(line.user().length()).putInt(text.length).put(text);
    }

    void sort() {
      Arrays.sort(index, 0, count);
    }

    LogLine take() {
      long entry = index[taken++];
      bytes.position((int) entry);
      ClientAddress address = new ClientAddress(bytes.getLong(), bytes.getLong());
      int userLength = bytes.getInt();
      int textLength = bytes.getInt();
      String text = new String(bytes.array(), bytes.position(), textLength, UTF_8);
      int methodEnd = text.indexOf(' ');
      int targetEnd = text.length() - userLength;
      return new LogLine(
          epochSecond * 1000 + (entry >>> 32),
          address,
          text.substring(targetEnd),
          text.substring(0, methodEnd),
          text.substring(methodEnd + 1, targetEnd));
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
