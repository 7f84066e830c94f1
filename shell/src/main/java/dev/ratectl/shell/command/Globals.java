package dev.ratectl.shell.command;

import java.time.Duration;
import java.util.List;

/** The options of every command that say how it runs. Those that say where are settings. */
public final class Globals {
  /** How results are written. */
  public enum Format {
    TEXT,
    JSON
  }

  private static final int LONGEST_REASON = 500;

  public static final Option<Format> OUTPUT =
      Option.of("output", "FORMAT", Value.choice(Format.class), "text, or one JSON object a line")
          .letter('o');
  public static final Option<Boolean> NO_COLOR =
      Option.flag("no-color", "Use no colour, as with NO_COLOR or in a pipe");
  public static final Option<Boolean> VERBOSE =
      Option.flag("verbose", "Show the stack trace of a failure").letter('v');
  public static final Option<Boolean> DRY_RUN =
      Option.flag("dry-run", "Show what would change, and change nothing");
  public static final Option<Boolean> YES =
      Option.flag("yes", "Answer yes to every question").letter('y');
  public static final Option<String> REASON =
      Option.of(
          "reason",
          "TEXT",
          Value.of(Globals::reason),
          "Why: kept in the revision, or in a public memo on chain");
  public static final Option<Duration> TIMEOUT =
      Option.of(
          "timeout",
          "DURATION",
          Value.DURATION,
          "The whole wait for servers: 10s, or 90s where a transaction is sent");

  public static final List<Option<?>> ALL =
      List.of(OUTPUT, NO_COLOR, VERBOSE, DRY_RUN, YES, REASON, TIMEOUT);

  private Globals() {}

  private static String reason(String text) {
    if (text.length() > LONGEST_REASON) {
      throw new IllegalArgumentException(
          "It has " + text.length() + " characters. Keep it to " + LONGEST_REASON + ".");
    }
    return text;
  }
}
