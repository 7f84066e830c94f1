package dev.ratectl.rules.replay;

import dev.ratectl.rules.replay.format.LogLine;
import dev.ratectl.rules.replay.format.LogLineParser;
import dev.ratectl.rules.replay.source.LogSource;
import dev.ratectl.rules.replay.source.SourceLines;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads the requests of one file in the order of its lines, and notes what else it held. */
final class LogFileReader implements AutoCloseable {
  private static final int MAX_SKIPPED_LINES_LISTED = 5;

  private final LogSource source;
  private final SourceLines text;
  private final LogLineParser parser;
  private final ClientResolver clients;
  private final List<Long> firstSkipped = new ArrayList<>();
  private final Set<String> headers = new HashSet<>();
  private final CRC32C checksum = new CRC32C();
  private @Nullable String firstSkippedReason;
  private long requests;
  private long timeSum;
  private long skipped;
  private boolean hasUser;
  private boolean hasHost;

  /**
   * Opens the file.
   *
   * @param headers the headers to keep, in lower case
   * @param progress receives the size of each block that is read
   */
  LogFileReader(LogSource source, LogOptions options, Set<String> headers, IntConsumer progress) {
    this.source = source;
    this.parser = new LogLineParser(options.format(), headers);
    this.clients = new ClientResolver(options.trustedHops());
    this.text = new SourceLines(source, progress);
  }

  /** Returns the next request, or null at the end. */
  @Nullable PackedRequest next(int fileRank) {
    for (String next = text.next(); next != null; next = text.next()) {
      LogLine line = parser.parse(next);
      if (line != null) {
        count(line);
        PackedRequest request = PackedRequest.of(line, clients.resolve(line), fileRank);
        checksum.update(request.bytes());
        timeSum += request.millis();
        return request;
      }
      if (parser.skipped()) {
        skip(next);
      }
    }
    return null;
  }

  LogSource source() {
    return source;
  }

  LogFileSummary summary() {
    return new LogFileSummary(
        source.name(),
        List.copyOf(parser.formats()),
        requests,
        checksum.getValue() << Integer.SIZE ^ timeSum,
        skipped + parser.unfinishedLines(),
        List.copyOf(firstSkipped),
        firstSkippedReason,
        new LogFileSummary.Fields(hasUser, hasHost, Set.copyOf(headers)),
        clients.findings(),
        text.problem());
  }

  @Override
  public void close() {
    text.close();
  }

  private void count(LogLine line) {
    requests++;
    hasUser |= !line.user().isEmpty();
    hasHost |= !line.host().isEmpty();
    if (!line.headers().isEmpty()) {
      headers.addAll(line.headers().keySet());
    }
  }

  private void skip(String line) {
    if (skipped++ == 0) {
      String which = text.lineNumber() == 1 ? "Its first line" : "Line " + text.lineNumber();
      String quoted = QuotedText.of(line.strip());
      firstSkippedReason =
          parser.recognisedAnyPart()
              ? "%s lacks %s: %s".formatted(which, parser.missing(), quoted)
              : "%s is in no format that ratectl recognises: %s. Each line needs %s"
                  .formatted(which, quoted, parser.missing());
    }
    if (firstSkipped.size() < MAX_SKIPPED_LINES_LISTED) {
      firstSkipped.add(text.lineNumber());
    }
  }
}
