package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Formats times and planes in the same way for the terminal and the report. */
final class AuditFormat {
  private AuditFormat() {}

  static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString();
  }

  static String duration(Duration span) {
    return span.toSeconds() < 1
        ? "less than 1s"
        : Durations.format(span.truncatedTo(ChronoUnit.SECONDS));
  }

  /** Returns the subject as one word that can be pasted into another command. */
  static String subject(TimelineEvent event) {
    return "user".equals(event.kind()) ? PrintedUserIds.format(event.subject()) : event.subject();
  }

  /** Returns the words with which a sentence about the plane starts. */
  static String planeTitle(String plane) {
    return plane.equals(TimelineEvent.WEB2) ? "The Web2 plane" : "The chain";
  }
}
