package dev.ratectl.chain;

/** Makes untrusted text safe to include in a message. */
public final class Printable {
  private Printable() {}

  /**
   * Returns the text as one line, truncated after {@code maxLength} characters. Control and
   * formatting characters are replaced, so that they cannot affect a terminal.
   */
  public static String of(String text, int most) {
    var line = new StringBuilder();
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      if (line.length() >= most) {
        return line + "…";
      }
      int c = text.codePointAt(i);
      boolean steers = Character.isISOControl(c) || Character.getType(c) == Character.FORMAT;
      line.appendCodePoint(steers ? '\uFFFD' : c);
    }
    return line.toString();
  }
}
