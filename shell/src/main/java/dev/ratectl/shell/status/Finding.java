package dev.ratectl.shell.status;

import dev.ratectl.shell.terminal.Style;

/**
 * The result of one {@code doctor} check. For a warning or a failure, the message says what to do.
 */
record Finding(String check, Level level, String message) {
  enum Level {
    OK(Style.GOOD),
    WARN(Style.WARN),
    FAIL(Style.BAD);

    final Style style;

    Level(Style style) {
      this.style = style;
    }
  }

  static Finding ok(String check, String message) {
    return new Finding(check, Level.OK, message);
  }

  static Finding warn(String check, String message) {
    return new Finding(check, Level.WARN, message);
  }

  static Finding fail(String check, String message) {
    return new Finding(check, Level.FAIL, message);
  }

  String label() {
    return Character.toUpperCase(check.charAt(0)) + check.substring(1);
  }
}
