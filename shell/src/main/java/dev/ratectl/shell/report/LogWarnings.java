package dev.ratectl.shell.report;

import dev.ratectl.rules.replay.LogFileSummary;
import dev.ratectl.rules.replay.LogSummary;
import java.util.List;
import java.util.stream.Stream;

/** Prepares the warnings about a log for a report, which is made to be shared. */
public final class LogWarnings {
  private LogWarnings() {}

  /** If the log could not be read to its end, that comes first. */
  public static List<ReportBlock.Warning> of(LogSummary log, List<String> warnings) {
    return Stream.concat(log.problem().stream(), warnings.stream())
        .map(warning -> new ReportBlock.Warning(withoutQuotedLines(log, warning)))
        .toList();
  }

  /** A line that is no request may hold anything, such as a token in an error log. */
  private static String withoutQuotedLines(LogSummary log, String warning) {
    String text = warning;
    for (LogFileSummary file : log.files()) {
      String quote = file.firstSkippedReason();
      if (quote != null) {
        text = text.replace(quote, "The command printed one of its lines");
      }
    }
    return text;
  }
}
