package dev.ratectl.rules.replay;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A summary of a log that has been read to its end.
 *
 * @param skippedLines how many non-blank lines lacked an address, a time or a request
 * @param firstSkipped the line numbers of the first few skipped lines
 * @param lateLines how many lines were too far out of order to be sorted, and were given a later
 *     time
 */
public record LogSummary(
    long requests,
    Instant from,
    Instant to,
    long skippedLines,
    List<Long> firstSkipped,
    long lateLines) {
  /** Returns one sentence for each reason why figures from this log may be inaccurate. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (skippedLines > 0) {
      String numbers = String.join(", ", firstSkipped.stream().map(String::valueOf).toList());
      warnings.add(
          "skipped %s that lacked an address, a time or a request: %s %s%s."
              .formatted(
                  lines(skippedLines),
                  skippedLines == 1 ? "line" : "lines",
                  numbers,
                  skippedLines > firstSkipped.size() ? " and more" : ""));
    }
    if (lateLines > 0) {
      warnings.add(
          lines(lateLines)
              + " came too late in the log to be put in time order, and counted at a later"
              + " time. For exact figures, sort the log, and join rotated files oldest first.");
    }
    return warnings;
  }

  private static String lines(long count) {
    return count + (count == 1 ? " line" : " lines");
  }
}
