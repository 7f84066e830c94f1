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
  /** The checks that a pause on chain depends on. One good node among bad ones is enough. */
  private static final List<String> CHAIN_CHECKS = List.of("program", "config", "key", "balance");

  static PauseReadiness ofChain(List<DoctorFinding> findings, @Nullable Boolean paused) {
    List<String> failed =
        DoctorFinding.failedChecks(findings).stream()
            .filter(check -> paused == null || CHAIN_CHECKS.contains(check))
            .toList();
    if (!failed.isEmpty()) {
      return no(paused, "No. Fix the failed checks: " + String.join(", ", failed) + ".");
    }
    return paused == null
        ? no(null, "No, because no rate-limiter program is configured.")
        : yes(paused, "chain", "");
  }

  /** A pause needs only Redis. MongoDB makes it durable. */
  static PauseReadiness ofWeb2(Web2StatusSnapshot web2, List<DoctorFinding> findings) {
    Boolean paused = web2.paused();
    if (!web2.redis().reachable()) {
      return no(paused, "No. A pause needs Redis, so fix that check first.");
    }
    if (paused == null) {
      return no(null, "Probably not, because the pause could not be read from Redis.");
    }
    if (DoctorFinding.failedChecks(findings).contains(DecisionChecks.NAME)) {
      return no(paused, "Probably not. Redis refused the test decisions, and a pause writes too.");
    }
    String risk = " Without MongoDB, a pause is lost if Redis loses its data.";
    return yes(paused, "web2", web2.mongo().reachable() ? "" : risk);
  }

  static void describe(TextOutput text, String plane, @Nullable PauseReadiness answer) {
    text.field(
        "  " + plane,
        answer == null
            ? Style.FAINT.of("This plane is not configured.")
            : (answer.canPause ? Style.GOOD : Style.BAD).of(answer.message));
  }

  private static PauseReadiness yes(boolean paused, String plane, String caveat) {
    String answer =
        paused ? "Yes, and it is already paused." : "Yes, with `pause --plane " + plane + "`.";
    return new PauseReadiness(true, paused, answer + caveat);
  }

  private static PauseReadiness no(@Nullable Boolean paused, String answer) {
    return new PauseReadiness(
        false, paused, answer + (Boolean.TRUE.equals(paused) ? " It is already paused." : ""));
  }
}
