package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One plane's answer to "could I pause right now?".
 *
 * @param paused whether it is paused already, or null if that could not be read
 */
record PauseReadiness(boolean canPause, @Nullable Boolean paused, String message) {
  /**
   * The answer when a trial of the pause has passed.
   *
   * @param caveat a space and a sentence, or ""
   */
  static PauseReadiness yes(@Nullable Boolean paused, String plane, String caveat) {
    String answer =
        Boolean.TRUE.equals(paused)
            ? "Yes, and it is already paused."
            : "Yes, with `pause --plane " + plane + "`.";
    return new PauseReadiness(true, paused, answer + caveat);
  }

  static PauseReadiness no(@Nullable Boolean paused, List<String> failedChecks) {
    return no(paused, "No. Fix the failed checks: " + String.join(", ", failedChecks) + ".");
  }

  static PauseReadiness no(@Nullable Boolean paused, String answer) {
    return new PauseReadiness(
        false, paused, answer + (Boolean.TRUE.equals(paused) ? " It is already paused." : ""));
  }

  static void describe(TextOutput text, String plane, @Nullable PauseReadiness answer) {
    text.field(
        "  " + plane,
        answer == null
            ? Style.FAINT.of("This plane is not configured.")
            : (answer.canPause ? Style.GOOD : Style.BAD).of(answer.message));
  }
}
