package dev.ratectl.rules.replay.source;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The lines of one source, decompressed and decoded. A fault ends the lines early and is kept as
 * the {@link #problem}, so that everything before it still counts.
 */
public final class SourceLines implements AutoCloseable {
  /** An allowance for the buffers of an open source, apart from those of its decompressor. */
  static final long BUFFER_BYTES = 512 << 10;

  private final String name;
  private CompressionFormat compression = CompressionFormat.NONE;
  private @Nullable InputStream opened;
  private @Nullable TruncatingLineReader lines;
  private @Nullable String problem;
  private @Nullable IOException sourceFault;
  private boolean sourceEnded;
  private boolean anyDecoded;
  private long lineNumber;

  /**
   * Opens the source.
   *
   * @param progress receives the size of each block that is read from it
   */
  public SourceLines(LogSource source, IntConsumer progress) {
    name = source.name();
    try {
      InputStream stored = new BufferedInputStream(new StoredBytes(source.open(), progress));
      opened = stored;
      stored.mark(CompressionFormat.MAGIC_BYTES);
      compression = CompressionFormat.of(stored.readNBytes(CompressionFormat.MAGIC_BYTES));
      stored.reset();
      InputStream decoded = compression.decode(stored);
      opened = decoded;
      lines = linesOf(new UntilFault(decoded));
    } catch (IOException e) {
      fail(e);
    } catch (RulesException e) {
      stopIfInterrupted();
      problem = e.getMessage();
    }
  }

  /** Returns the next line without its line ending, or null at the end. */
  public @Nullable String next() {
    try {
      String line = lines == null ? null : lines.next();
      if (lines == null || line == null || (problem != null && lines.isUnterminated())) {
        return null;
      }
      lineNumber++;
      return line;
    } catch (IOException e) {
      fail(e);
      return null;
    }
  }

  /** Returns the number of the last line read, starting at 1. */
  public long lineNumber() {
    return lineNumber;
  }

  /** Returns why the source could not be read to its end, in sentences that name it, or null. */
  public @Nullable String problem() {
    return problem;
  }

  @Override
  public void close() {
    lines = null;
    try {
      if (opened != null) {
        opened.close();
      }
    } catch (IOException e) {
      fail(e);
    } finally {
      opened = null;
    }
  }

  static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw RulesException.failed("interrupted", "stopped before the end of the log.");
    }
  }

  private @Nullable TruncatingLineReader linesOf(InputStream decoded) throws IOException {
    PushbackInputStream in = new PushbackInputStream(decoded, UnsupportedContent.HEAD_BYTES);
    byte[] head = in.readNBytes(UnsupportedContent.HEAD_BYTES);
    in.unread(head);
    String unsupported = UnsupportedContent.describe(head);
    if (unsupported != null) {
      problem = name + " " + unsupported;
      return null;
    }
    return new TruncatingLineReader(TextFile.reader(in));
  }

  private void fail(IOException fault) {
    stopIfInterrupted();
    if (problem == null) {
      problem = describe(fault);
    }
  }

  private String describe(IOException fault) {
    if (sourceFault != null || compression == CompressionFormat.NONE) {
      return String.valueOf(
          TextFile.unreadable(name, sourceFault != null ? sourceFault : fault).getMessage());
    }
    if (fault instanceof DecoderUnavailableException) {
      return name + " " + fault.getMessage();
    }
    // The other libraries have no exception of their own for input that ends too soon.
    boolean truncated =
        compression == CompressionFormat.GZIP ? fault instanceof EOFException : sourceEnded;
    if (truncated && !anyDecoded) {
      return "%s is a truncated %s file. It ends inside its first block, so none of it can be decompressed. Copy it again."
          .formatted(name, compression);
    }
    return truncated
        ? "%s is a truncated %s file. Copy it again.".formatted(name, compression)
        : "%s is a corrupt %s file (%s), so what was read from it may be wrong. Copy it again."
            .formatted(name, compression, TextFile.reason(fault));
  }

  /** The source's own bytes. It tells their faults from those of a decompressor. */
  private final class StoredBytes extends BlockInputStream {
    private final InputStream in;
    private final IntConsumer progress;

    StoredBytes(InputStream in, IntConsumer progress) {
      this.in = in;
      this.progress = progress;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        int count = in.read(into, offset, length);
        sourceEnded = count < 0;
        progress.accept(Math.max(0, count));
        return count;
      } catch (IOException e) {
        sourceFault = e;
        throw e;
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  /** Turns a fault into the end of the stream, so that the buffers above it keep their bytes. */
  private final class UntilFault extends BlockInputStream {
    private final InputStream in;
    private boolean ended;

    UntilFault(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      stopIfInterrupted();
      int count = -1;
      try {
        count = ended ? -1 : in.read(into, offset, length);
      } catch (IOException e) {
        fail(e);
      }
      ended = count < 0;
      anyDecoded |= count > 0;
      return count;
    }
  }
}
