package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that a guard reports: one line of output, and one post to the webhook.
 *
 * @param plane {@code chain} or {@code web2}, or {@code all} in the first event
 * @param details the further JSON fields of this kind of event
 */
record GuardEvent(
    Kind kind, Instant time, String plane, String message, Map<String, @Nullable Object> details)
    implements CommandResult.ReadOnly {
  /** In lower case, these are the values of the field {@code event}. */
  enum Kind {
    WATCHING(Style.GOOD),
    PAUSED(Style.BAD),
    PAUSE_FAILED(Style.BAD),
    EXCEEDED(Style.BAD),
    SUBSIDED(Style.GOOD),
    PAUSED_BY_OTHER(Style.WARN),
    RESUMED(Style.WARN),
    ROLE_CHANGED(Style.WARN),
    LOST_SIGHT(Style.BAD),
    REGAINED_SIGHT(Style.GOOD),
    FALLING_BEHIND(Style.BAD),
    SKIPPED(Style.BAD),
    CAUGHT_UP(Style.GOOD),
    CANNOT_PAUSE(Style.BAD),
    CAN_PAUSE(Style.GOOD);

    private final Style style;

    Kind(Style style) {
      this.style = style;
    }
  }

  static GuardEvent of(Kind kind, String plane, String message) {
    return new GuardEvent(
        kind, Instant.now().truncatedTo(ChronoUnit.MILLIS), plane, message, new LinkedHashMap<>());
  }

  GuardEvent with(String field, @Nullable Object value) {
    Map<String, @Nullable Object> more = new LinkedHashMap<>(details);
    more.put(field, value);
    return new GuardEvent(kind, time, plane, message, more);
  }

  GuardEvent with(TrafficThreshold threshold) {
    return with("threshold", threshold.requests())
        .with("windowSeconds", threshold.window().toSeconds());
  }

  @Override
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("event", kind.name().toLowerCase(Locale.ROOT));
    fields.put("time", time);
    fields.put("plane", plane);
    fields.put("message", message);
    fields.putAll(details);
    return fields;
  }

  @Override
  public void describe(TextOutput text) {
    text.line(Style.FAINT.of(time.truncatedTo(ChronoUnit.SECONDS)), "  ", kind.style.of(message));
  }
}
