package dev.ratectl.shell.compare.report;

/** Bars drawn in text, for the terminal and for Markdown. */
final class Bars {
  private static final String EIGHTHS = " ▏▎▍▌▋▊▉";

  private Bars() {}

  /** Any share above zero shows. */
  static String of(double share, int columns) {
    int eighths = (int) Math.ceil(Math.min(1, share) * columns * 8);
    return ("█".repeat(eighths / 8) + EIGHTHS.charAt(eighths % 8)).strip();
  }

  /** The allowed part solid and the denied part shaded. Neither is rounded away. */
  static String split(long denied, long requests, int columns) {
    int shaded = (int) Math.round((double) denied * columns / requests);
    shaded =
        Math.max(denied > 0 ? 1 : 0, Math.min(denied < requests ? columns - 1 : columns, shaded));
    return "█".repeat(columns - shaded) + "░".repeat(shaded);
  }
}
