package dev.ratectl.rules.replay.source;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;

/** Decodes zstd, with a limit on the window that a file may ask for. */
final class ZstdDecoder extends BlockInputStream {
  /** The window lies outside the heap. This nominal size lets only two files be open at once. */
  static final int HEAP_BYTES = 12 << 20;

  /** 128 MB, which is what the zstd program accepts by default, and {@code --long} writes. */
  private static final int MAX_WINDOW_LOG = 27;

  private final InputStream zstd;

  private ZstdDecoder(InputStream zstd) {
    this.zstd = zstd;
  }

  static InputStream open(InputStream in) throws IOException {
    try {
      return new ZstdDecoder(new ZstdInputStreamNoFinalizer(in).setLongMax(MAX_WINDOW_LOG));
    } catch (LinkageError e) {
      throw new DecoderUnavailableException(
          "the zstd library could not be loaded from " + System.getProperty("java.io.tmpdir"),
          "zstd -d",
          e);
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      return zstd.read(into, offset, length);
    } catch (ZstdIOException e) {
      if (e.getErrorCode() == Zstd.errFrameParameterWindowTooLarge()) {
        throw new DecoderUnavailableException(
            "its window is larger than the limit of 128 MB", "zstd -d --long=31", e);
      }
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    zstd.close();
  }
}
