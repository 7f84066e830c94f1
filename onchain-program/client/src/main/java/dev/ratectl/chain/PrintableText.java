package dev.ratectl.chain;

import org.jetbrains.annotations.ApiStatus;

/**
 * Makes untrusted text safe to include in a message.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class PrintableText {
  private PrintableText() {}

  /**
   * Returns the text as one line, truncated after {@code maxLength} characters. Control and
   * formatting characters are replaced, so that they cannot affect a terminal.
   */
  public static String of(String text, int maxLength) {
    var line = new StringBuilder();
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      if (line.length() >= maxLength) {
        return line + "…";
      }
      int c = text.codePointAt(i);
      boolean isControl = Character.isISOControl(c) || Character.getType(c) == Character.FORMAT;
      line.appendCodePoint(isControl ? '\uFFFD' : c);
    }
    return line.toString();
  }
}
