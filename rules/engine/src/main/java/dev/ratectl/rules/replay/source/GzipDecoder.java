package dev.ratectl.rules.replay.source;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/**
 * The JDK's gzip decoder, made to read every member and to report what it cannot read. On its own
 * it ends without a word at anything that is not a whole header, and so loses the rest of the file.
 */
final class GzipDecoder extends GZIPInputStream {
  private static final int TRAILER_BYTES = 8;

  private final Tail tail;

  private GzipDecoder(Tail tail) throws IOException {
    super(tail, 64 * 1024);
    this.tail = tail;
  }

  static InputStream open(InputStream in) throws IOException {
    return new GzipDecoder(new Tail(in));
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    tail.restart();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, length);
    if (count < 0) {
      tail.requireOnlyPadding(buf, len - inf.getRemaining(), len);
    }
    return count;
  }

  /** Watches the bytes that are read after the inflater's last block of input. */
  private static final class Tail extends FilterInputStream {
    private long count;
    private long lastNonZero;

    Tail(InputStream in) {
      super(in);
    }

    void restart() {
      count = 0;
      lastNonZero = 0;
    }

    /** The JDK looks for another member only if this is positive, and a pipe may report 0. */
    @Override
    public int available() {
      return 1;
    }

    @Override
    public int read() throws IOException {
      int next = in.read();
      count += next < 0 ? 0 : 1;
      lastNonZero = next > 0 ? count : lastNonZero;
      return next;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      for (int i = 0; i < read; i++) {
        count++;
        lastNonZero = into[offset + i] != 0 ? count : lastNonZero;
      }
      return read;
    }

    /**
     * Like gzip itself, it accepts only zeros after the last trailer. That trailer starts in the
     * bytes that the inflater left in its buffer, and may end in this stream.
     */
    void requireOnlyPadding(byte[] buffered, int from, int to) throws IOException {
      byte[] block = new byte[1024];
      int trailerInTail = TRAILER_BYTES - (to - from);
      boolean more = false;
      for (int i = from + TRAILER_BYTES; i < to; i++) {
        more |= buffered[i] != 0;
      }
      do {
        more |= lastNonZero > Math.max(0, trailerInTail);
      } while (!more && read(block, 0, block.length) >= 0);
      if (more) {
        throw new IOException("something other than a whole gzip member follows its end");
      }
    }
  }
}
