package dev.ratectl.rules.replay.source;

import dev.ratectl.rules.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Standard input, or another pipe. It can be read only once, unless a copy is kept. */
final class StreamSource extends LogSource {
  private final Supplier<InputStream> opener;
  private @Nullable PushbackInputStream stream;
  private ScratchFile.@Nullable Segment copy;
  private boolean consumed;

  StreamSource(String name, Supplier<InputStream> opener) {
    super(name);
    this.opener = opener;
  }

  @Override
  public long size() {
    return -1;
  }

  @Override
  public boolean isRepeatable() {
    return copy != null;
  }

  @Override
  public void keepIn(ScratchFile scratch) {
    if (copy != null) {
      return;
    }
    InputStream in = stream();
    copy =
        scratch.append(
            out -> {
              byte[] block = new byte[64 * 1024];
              for (int count = read(in, block); count >= 0; count = read(in, block)) {
                out.write(block, 0, count);
              }
            });
  }

  @Override
  public void close() {
    try {
      if (stream != null) {
        stream.close();
      }
    } catch (IOException e) {
      throw TextFile.unreadable(name(), e);
    }
  }

  @Override
  byte[] head() throws IOException {
    if (copy != null) {
      return copy.open().readNBytes(CompressionFormat.MAGIC_BYTES);
    }
    byte[] head = stream().readNBytes(CompressionFormat.MAGIC_BYTES);
    stream().unread(head);
    return head;
  }

  @Override
  InputStream open() {
    if (copy != null) {
      return copy.open();
    }
    if (consumed) {
      throw new IllegalStateException(name() + " has been read, and no copy was kept.");
    }
    InputStream in = stream();
    consumed = true;
    return in;
  }

  private PushbackInputStream stream() {
    if (stream == null) {
      stream = new PushbackInputStream(opener.get(), CompressionFormat.MAGIC_BYTES);
    }
    return stream;
  }

  /** Keeps a fault of the pipe from being reported as one of the scratch file. */
  private int read(InputStream in, byte[] block) {
    try {
      return in.read(block);
    } catch (IOException e) {
      SourceLines.stopIfInterrupted();
      throw TextFile.unreadable(name(), e);
    }
  }
}
