package dev.ratectl.rules.replay;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TextFile;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** An access log, plain or gzip, that is read once from start to end. */
public final class AccessLog implements AutoCloseable {
  private static final long REORDER_BYTES = 48 << 20;
  private static final int MAX_SKIPPED_LINES_LISTED = 5;

  private final InputStream in;
  private final String name;
  private final ReorderBuffer buffer;
  private final List<Long> firstSkipped = new ArrayList<>();
  private @Nullable String firstLine;
  private long requests;
  private long skipped;
  private long late;
  private long from;
  private long now;

  AccessLog(InputStream in, String name, long reorderBytes) {
    this.in = in;
    this.name = name;
    this.buffer = new ReorderBuffer(reorderBytes);
  }

  /** Opens the file, so that a wrong path fails before any other work is done. */
  public static AccessLog open(Path file) {
    return of(TextFile.open(file), file.toString());
  }

  /** Wraps a stream, which messages refer to as {@code name}. Reading the log closes the stream. */
  public static AccessLog of(InputStream in, String name) {
    return new AccessLog(in, name, REORDER_BYTES);
  }

  /**
   * Passes every request to the consumer, with times that never decrease. It throws a {@code
   * BAD_INPUT} if the log has no usable line or cannot be read to its end, and a {@code FAILED} if
   * it is interrupted.
   *
   * @param progress periodically receives the number of bytes read so far
   */
  public LogSummary read(Consumer<LogRequest> consumer, LongConsumer progress) {
    try (InputStream bytes = new ProgressInputStream(in, progress);
        InputStream plain = decompressIfGzip(bytes)) {
      TruncatingLineReader lines = new TruncatingLineReader(TextFile.reader(plain));
      LogLineParser parser = new LogLineParser();
      for (String text = lines.next(); text != null; text = lines.next()) {
        LogLine line = parser.parse(text);
        if (line != null) {
          buffer.add(line);
          drain(false, consumer);
        } else if (!text.isEmpty()) {
          skip(lines.number(), text);
        }
      }
    } catch (IOException e) {
      stopIfInterrupted();
      throw e instanceof EOFException
          ? RulesException.badInput(name + " is a truncated gzip file. Copy it again.")
          : TextFile.unreadable(name, e);
    }
    drain(true, consumer);
    if (requests == 0) {
      throw RulesException.badInput(noUsableLineMessage());
    }
    return new LogSummary(
        requests,
        Instant.ofEpochMilli(from),
        Instant.ofEpochMilli(now),
        skipped,
        List.copyOf(firstSkipped),
        late);
  }

  /** Needed only for a log that is opened and then not read. */
  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw TextFile.unreadable(name, e);
    }
  }

  private void drain(boolean inputEnded, Consumer<LogRequest> consumer) {
    for (LogLine line = buffer.poll(inputEnded); line != null; line = buffer.poll(inputEnded)) {
      if (requests++ == 0) {
        from = line.millis();
      }
      if (line.millis() < now) {
        late++;
      }
      now = Math.max(now, line.millis());
      RequestPath path = RequestPath.of(line.target());
      consumer.accept(
          new LogRequest(now, new Request(line.address(), line.user(), null, line.method(), path)));
    }
  }

  private void skip(long number, String text) {
    if (skipped++ == 0) {
      firstLine = text;
    }
    if (firstSkipped.size() < MAX_SKIPPED_LINES_LISTED) {
      firstSkipped.add(number);
    }
  }

  private String noUsableLineMessage() {
    String found =
        firstLine == null
            ? " is empty."
            : " has no line with an IP address, a time and a request. Its first line is "
                + QuotedText.of(firstLine)
                + ".";
    return name
        + found
        + " The supported formats are the common and combined log formats, and nginx's"
        + " JSON lines (remote_addr, time_iso8601 or time_local, request), plain or gzip.";
  }

  private static InputStream decompressIfGzip(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 2);
    byte[] head = in.readNBytes(2);
    in.unread(head);
    boolean gzip = head.length == 2 && head[0] == 0x1f && head[1] == (byte) 0x8b;
    if (!gzip) {
      return in;
    }
    // GZIPInputStream reads a following gzip member only if available() is positive, and a pipe may
    // report 0 although more data is coming.
    InputStream alwaysAvailable =
        new FilterInputStream(in) {
          @Override
          public int available() {
            return 1;
          }
        };
    return new GZIPInputStream(alwaysAvailable, 64 * 1024);
  }

  private static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw RulesException.failed("interrupted", "stopped before the end of the log.");
    }
  }

  private static final class ProgressInputStream extends FilterInputStream {
    private final LongConsumer progress;
    private long total;

    ProgressInputStream(InputStream in, LongConsumer progress) {
      super(in);
      this.progress = progress;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      stopIfInterrupted();
      int count = in.read(into, offset, length);
      total += Math.max(0, count);
      progress.accept(total);
      return count;
    }

    /** A file stream implements this with a seek, which fails on a named pipe. */
    @Override
    public int available() {
      return 0;
    }
  }
}
