package dev.ratectl.rules.replay;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * What a log held, once it has been read to its end.
 *
 * @param skippedLines those that are not blank, and lack an address, a time or a request
 * @param firstSkipped the numbers of the first few of those
 * @param lateLines those that came too late to be put in order, and were given a later time
 */
public record LogSummary(
    long requests,
    Instant from,
    Instant to,
    long skippedLines,
    List<Long> firstSkipped,
    long lateLines) {
  /** A sentence for each reason to doubt figures that come from this log. */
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
              + " came too late to be put in time order, and counted at a later time. For exact"
              + " figures, sort the log, and join rotated files oldest first.");
    }
    return warnings;
  }

  private static String lines(long count) {
    return count + (count == 1 ? " line" : " lines");
  }
}
