package dev.ratectl.chain;

/** Makes a stranger's text safe to put in a message. */
public final class Printable {
  private Printable() {}

  /** One line of at most {@code most} characters, with nothing that steers a terminal. */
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
