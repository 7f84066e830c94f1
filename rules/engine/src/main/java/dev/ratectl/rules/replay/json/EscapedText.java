package dev.ratectl.rules.replay.json;

import java.util.HexFormat;

/** Quoted text with backslash escapes, as both JSON and the text formats have it. */
public final class EscapedText {
  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";

  private EscapedText() {}

  /** Returns the index of the next quote that no backslash escapes, or -1. */
  public static int closingQuote(String line, int from) {
    int quote = line.indexOf('"', from);
    while (quote >= 0 && isEscaped(line, from, quote)) {
      quote = line.indexOf('"', quote + 1);
    }
    return quote;
  }

  /** Returns whether an odd number of backslashes, none before {@code from}, precede the index. */
  public static boolean isEscaped(String line, int from, int index) {
    int start = index;
    while (start > from && line.charAt(start - 1) == '\\') {
      start--;
    }
    return (index - start) % 2 == 1;
  }

  /** Returns whether that many hex digits start at the index. */
  public static boolean isHex(String text, int from, int count) {
    boolean hex = from + count <= text.length();
    for (int at = from; hex && at < from + count; at++) {
      hex = HexFormat.isHexDigit(text.charAt(at));
    }
    return hex;
  }

  /** An escape that JSON does not have stays as it was written. */
  static String unescapeJson(String text) {
    int at = text.indexOf('\\');
    if (at < 0) {
      return text;
    }
    StringBuilder plain = new StringBuilder(text.length());
    int copied = 0;
    for (; at >= 0 && at + 1 < text.length(); at = text.indexOf('\\', at + 2)) {
      int simple = ESCAPES.indexOf(text.charAt(at + 1));
      if (simple >= 0) {
        plain.append(text.substring(copied, at)).append(ESCAPED.charAt(simple));
        copied = at + 2;
      } else if (text.charAt(at + 1) == 'u' && isHex(text, at + 2, 4)) {
        plain.append(text.substring(copied, at));
        copied = at + 6;
        plain.append((char) HexFormat.fromHexDigits(text, at + 2, copied));
      }
    }
    return plain.append(text.substring(copied)).toString();
  }
}
