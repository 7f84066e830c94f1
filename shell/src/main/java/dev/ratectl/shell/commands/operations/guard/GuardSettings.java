package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.spec.CommandException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator asked of a guard.
 *
 * @param reason their own words, which go in front of the guard's reason for a pause
 */
record GuardSettings(
    TrafficThreshold threshold,
    Duration interval,
    boolean dryRun,
    @Nullable String reason,
    SecretMasker secrets) {
  static final Duration MIN_INTERVAL = Duration.ofMillis(100);

  /** Transactions that have waited for longer than this are skipped. */
  static final Duration MAX_BACKLOG_AGE = Duration.ofMinutes(5);

  /** Enforcers of 1.0.0 do not date their counts, so only frequent polls can. */
  GuardSettings forWeb2() {
    Duration tenth = Collections.max(List.of(MIN_INTERVAL, threshold.window().dividedBy(10)));
    return new GuardSettings(
        threshold, Collections.min(List.of(interval, tenth)), dryRun, reason, secrets);
  }

  /** The reason that is stored with a pause. */
  String reasonFor(long allowed) {
    return (reason == null ? "" : reason + "; ") + "guard: " + threshold.comparedWith(allowed);
  }

  /** Returns a failure's message without secrets. The console does not mask an event. */
  String explain(RuntimeException failure) {
    String message = CommandException.of(failure).message();
    return secrets.mask(secrets.maskLibraryMessages(message, failure));
  }
}
