package dev.ratectl.rules.replay.source;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Decodes bzip2, and hands over the bytes before a fault, which the library would drop. */
final class Bzip2Decoder extends BlockInputStream {
  /** Five bytes for each byte of the largest block. */
  static final int HEAP_BYTES = 5 << 20;

  private final InputStream bzip2;
  private @Nullable IOException fault;

  private Bzip2Decoder(InputStream bzip2) {
    this.bzip2 = bzip2;
  }

  static InputStream open(InputStream in) throws IOException {
    return new Bzip2Decoder(new BZip2CompressorInputStream(in, true));
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = 0;
    try {
      while (fault == null && count < length) {
        int next = bzip2.read();
        if (next < 0) {
          return count == 0 ? -1 : count;
        }
        into[offset + count++] = (byte) next;
      }
    } catch (IOException e) {
      fault = e;
    }
    if (count == 0 && fault != null) {
      throw fault;
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    bzip2.close();
  }
}
