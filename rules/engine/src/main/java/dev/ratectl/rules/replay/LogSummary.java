package dev.ratectl.rules.replay;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A summary of a log that has been read.
 *
 * @param lateLines how many lines were too far out of order to be sorted, and were given a later
 *     time
 * @param files in the order in which they were given
 * @param repeatedFiles the names that were left out, because they led to a file already given
 * @param formatGiven whether the user described a layout with {@code --log-format}
 */
public record LogSummary(
    long requests,
    Instant from,
    Instant to,
    long lateLines,
    List<LogFileSummary> files,
    List<String> repeatedFiles,
    boolean formatGiven) {

  /** Returns how many lines lacked an address, a time or a request. */
  public long skippedLines() {
    return files.stream().mapToLong(LogFileSummary::skippedLines).sum();
  }

  /** Returns the formats that were found, such as {@code combined, Caddy JSON}. */
  public String formats() {
    return String.join(
        ", ", files.stream().flatMap(file -> file.formats().stream()).distinct().toList());
  }

  /** Returns one message for each reason why figures from this log may be inaccurate. */
  public List<String> warnings() {
    return LogMessages.warnings(this);
  }

  /** Returns the error to report with the figures, if a file could not be read to its end. */
  public Optional<String> problem() {
    List<String> problems =
        files.stream().map(LogFileSummary::problem).filter(Objects::nonNull).toList();
    return problems.isEmpty()
        ? Optional.empty()
        : Optional.of(LogMessages.incomplete(problems, requests));
  }
}
