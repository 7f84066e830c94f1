package dev.ratectl.rules.replay.source;

import java.io.IOException;
import java.io.InputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** Decodes xz, with a limit on the dictionary that a file may ask for. */
final class XzDecoder extends BlockInputStream {
  /** Enough for {@code xz -9}, whose dictionary is 64 MB. */
  static final int HEAP_BYTES = 65 << 20;

  private final XZInputStream xz;

  private XzDecoder(XZInputStream xz) {
    this.xz = xz;
  }

  /** The cache lets each block and each file reuse the dictionary of the one before. */
  static InputStream open(InputStream in) throws IOException {
    return new XzDecoder(new XZInputStream(in, HEAP_BYTES >> 10, BasicArrayCache.getInstance()));
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      // A read that spans two chunks loses the bytes of the first if the second is cut off.
      return xz.read(into, offset, Math.min(length, Math.max(1, xz.available())));
    } catch (MemoryLimitException e) {
      throw new DecoderUnavailableException(
          "its dictionary is larger than the limit of 64 MB", "xz -d", e);
    }
  }

  @Override
  public void close() throws IOException {
    xz.close();
  }
}
