package dev.ratectl.rules.text;

import java.util.Locale;

/**
 * Quotes untrusted text for a message, so that it cannot flood a terminal or send it control codes.
 */
public final class QuotedText {
  private static final int MAX_LENGTH = 120;

  private QuotedText() {}

  /**
   * Returns the text in double quotes, truncated if it is long, with invisible characters escaped.
   */
  public static String of(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    int at = 0;
    while (at < text.length() && at < MAX_LENGTH) {
      int c = text.codePointAt(at);
      if (isInvisible(c)) {
        quoted.append(String.format("\\u%04x", c));
      } else {
        quoted.appendCodePoint(c);
      }
      at += Character.charCount(c);
    }
    return quoted.append(at < text.length() ? "...\"" : "\"").toString();
  }

  /**
   * Returns whether this is a control character, a format character such as a direction mark, a
   * line or paragraph separator, or half of a surrogate pair.
   */
  public static boolean isInvisible(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }

  /** Replaces invisible characters, and those in {@code reserved}, with Unicode escapes. */
  public static String escape(String text, String reserved) {
    StringBuilder escaped = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (isInvisible(c) || reserved.indexOf(c) >= 0) {
        escaped.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else {
        escaped.appendCodePoint(c);
      }
    }
    return escaped.toString();
  }
}
