package dev.ratectl.shell.commands.operations.audit;

import static dev.ratectl.shell.commands.operations.audit.AuditFormat.duration;

import dev.ratectl.rules.timeline.PauseSpan;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.report.ReportFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Says for how long a plane was paused, and claims no more than its history shows. */
final class PauseSummary {
  private PauseSummary() {}

  /** Returns the whole length of a pause, or empty if its start or its end is not on record. */
  static Optional<Duration> length(PauseSpan pause, Instant now) {
    TimelineEvent start = pause.start();
    TimelineEvent end = pause.end();
    if (start == null || (end == null && !pause.holds())) {
      return Optional.empty();
    }
    // In whole seconds, so that it is the difference between the two times as they are shown.
    Instant until = end == null ? now : end.time();
    Duration length = Duration.ofSeconds(until.getEpochSecond() - start.time().getEpochSecond());
    return Optional.of(Collections.max(List.of(Duration.ZERO, length)));
  }

  static String describe(PlaneHistory history, Instant since, Instant now) {
    return describeKnownPauses(history, since, now) + describeUnmatchedResume(history);
  }

  private static String describeUnmatchedResume(PlaneHistory history) {
    return history.events().stream()
        .filter(event -> event.action().equals(TimelineEvent.RESUME) && event.changed() == null)
        .filter(event -> history.pauses().stream().noneMatch(pause -> event.equals(pause.end())))
        .findFirst()
        .map(
            resume ->
                " The record does not show whether the resume at %s was needed."
                    .formatted(AuditFormat.time(resume.time())))
        .orElse("");
  }

  private static String describeKnownPauses(PlaneHistory history, Instant since, Instant now) {
    String plane = AuditFormat.planeTitle(history.plane());
    List<PauseSpan> pauses = history.pauses();
    if (pauses.isEmpty()) {
      return plane
          + (history.hasEveryPause()
              ? " has no pause on record in this range."
              : "'s history may be incomplete, so whether it was paused is not known.");
    }
    StringBuilder text = new StringBuilder(plane).append(describeTotal(pauses, now));
    TimelineEvent start = pauses.get(0).start();
    if (start != null && start.time().isBefore(since)) {
      text.append(pauses.size() == 1 ? " The" : " The first")
          .append(" pause began before this range, at ")
          .append(AuditFormat.time(start.time()))
          .append('.');
    }
    if (pauses.get(pauses.size() - 1).holds()) {
      text.append(" It is still paused.");
    }
    if (!history.hasEveryPause()) {
      text.append(" Its history may be incomplete, so there may have been other pauses.");
    }
    return text.toString();
  }

  private static String describeTotal(List<PauseSpan> pauses, Instant now) {
    List<Duration> lengths = pauses.stream().flatMap(one -> length(one, now).stream()).toList();
    String total = duration(lengths.stream().reduce(Duration.ZERO, Duration::plus));
    int unknown = pauses.size() - lengths.size();
    if (pauses.size() == 1) {
      PauseSpan only = pauses.get(0);
      if (unknown == 1) {
        return " was paused for an unknown time, because the %s of the pause is not on record."
            .formatted(only.start() == null ? "start" : "end");
      }
      return only.holds()
          ? " has been paused for " + total + "."
          : " was paused for " + total + ".";
    }
    String times = " was paused " + pauses.size() + " times";
    if (unknown == 0) {
      return times + ", for " + total + " in all.";
    }
    return lengths.isEmpty()
        ? times + ", each for an unknown time, because its start or end is not on record."
        : "%s: for %s, and for an unknown time in %s whose start or end is not on record."
            .formatted(times, total, ReportFormat.count(unknown, "pause"));
  }
}
