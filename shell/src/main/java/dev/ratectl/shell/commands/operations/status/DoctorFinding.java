package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.output.Style;
import java.util.List;

/**
 * The result of one {@code doctor} check. For a warning or a failure, the message says what to do.
 */
record DoctorFinding(String check, Level level, String message) {
  enum Level {
    OK(Style.GOOD),
    WARN(Style.WARN),
    FAIL(Style.BAD);

    final Style style;

    Level(Style style) {
      this.style = style;
    }
  }

  static DoctorFinding ok(String check, String message) {
    return new DoctorFinding(check, Level.OK, message);
  }

  static DoctorFinding warn(String check, String message) {
    return new DoctorFinding(check, Level.WARN, message);
  }

  static DoctorFinding fail(String check, String message) {
    return new DoctorFinding(check, Level.FAIL, message);
  }

  static List<String> failedChecks(List<DoctorFinding> findings) {
    return findings.stream()
        .filter(finding -> finding.level() == Level.FAIL)
        .map(DoctorFinding::check)
        .distinct()
        .toList();
  }

  /** A finding is a message, so it may quote a URI that was given in the wrong place. */
  DoctorFinding maskedBy(SecretMasker secrets) {
    return new DoctorFinding(check, level, secrets.mask(message));
  }

  String label() {
    return Character.toUpperCase(check.charAt(0)) + check.substring(1);
  }
}
