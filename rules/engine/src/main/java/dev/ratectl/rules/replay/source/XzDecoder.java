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

  private final XzChunkInput chunks;
  private final XZInputStream xz;

  /** The cache lets each block and each file reuse the dictionary of the one before. */
  private XzDecoder(InputStream in) throws IOException {
    chunks = new XzChunkInput(in);
    xz = new XZInputStream(chunks, HEAP_BYTES >> 10, BasicArrayCache.getInstance());
  }

  static InputStream open(InputStream in) throws IOException {
    return new XzDecoder(in);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      // A read that reaches the cut loses the bytes that it had decoded until then.
      int safe = chunks.isCut() ? 1 : Math.max(1, xz.available());
      return xz.read(into, offset, Math.min(length, safe));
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
