package dev.ratectl.rules.text;

/** Quotes someone's text for a message, so that it can neither flood nor steer a terminal. */
public final class Quoted {
  private static final int LONGEST = 120;

  private Quoted() {}

  /** The text in double quotes, cut short if it is long, with invisible characters spelled out. */
  public static String of(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    int at = 0;
    while (at < text.length() && at < LONGEST) {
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

  /** Whether this is a control, a direction mark, a line separator or half of a surrogate pair. */
  public static boolean isInvisible(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
