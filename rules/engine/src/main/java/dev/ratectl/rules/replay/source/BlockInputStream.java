package dev.ratectl.rules.replay.source;

import java.io.IOException;
import java.io.InputStream;

/**
 * A stream that only has to implement the reading of several bytes. It reports that no bytes are
 * available, because a file's stream finds that number with a seek, which fails on a named pipe.
 */
abstract class BlockInputStream extends InputStream {
  @Override
  public abstract int read(byte[] into, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
  }
}
