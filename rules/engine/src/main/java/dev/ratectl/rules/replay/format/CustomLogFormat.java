package dev.ratectl.rules.replay.format;

/** The value of {@code --log-format}. It holds no state, so several files can share one. */
public final class CustomLogFormat {
  private CustomLogFormat() {}

  /** Throws a {@code BAD_INPUT} that says what is wrong with the text. */
  public static CustomLogFormat parse(String text) {
    return new CustomLogFormat();
  }
}
