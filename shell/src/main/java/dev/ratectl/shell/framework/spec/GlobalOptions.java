package dev.ratectl.shell.framework.spec;

import java.time.Duration;
import java.util.List;

/**
 * The global options that control how a command runs. Those that select its target are in the
 * settings package.
 */
public final class GlobalOptions {
  /** How results are written. */
  public enum Format {
    TEXT,
    JSON
  }

  private static final int MAX_REASON_LENGTH = 500;

  public static final Option<Format> OUTPUT =
      Option.of(
              "output",
              "FORMAT",
              ValueType.choice(Format.class),
              "text, or json for one JSON object per line")
          .letter('o');
  public static final Option<Boolean> NO_COLOR =
      Option.flag("no-color", "Turn colour off, as NO_COLOR or a pipe does");
  public static final Option<Boolean> VERBOSE =
      Option.flag("verbose", "Show the stack trace of a failure").letter('v');
  public static final Option<Boolean> DRY_RUN =
      Option.flag("dry-run", "Show what would change, and change nothing");
  public static final Option<Boolean> YES =
      Option.flag("yes", "Answer yes to every confirmation prompt").letter('y');
  public static final Option<String> REASON =
      Option.of(
          "reason",
          "TEXT",
          ValueType.of(GlobalOptions::reason),
          "Why: saved in the revision, or in a public memo on chain");
  public static final Option<Duration> TIMEOUT =
      Option.of(
          "timeout",
          "DURATION",
          ValueType.DURATION,
          "Total wait for servers (10s, or 90s to send a transaction)");

  public static final List<Option<?>> ALL =
      List.of(OUTPUT, NO_COLOR, VERBOSE, DRY_RUN, YES, REASON, TIMEOUT);

  private GlobalOptions() {}

  private static String reason(String text) {
    if (text.length() > MAX_REASON_LENGTH) {
      throw new IllegalArgumentException(
          "It has " + text.length() + " characters, but the maximum is " + MAX_REASON_LENGTH + ".");
    }
    return text;
  }
}
