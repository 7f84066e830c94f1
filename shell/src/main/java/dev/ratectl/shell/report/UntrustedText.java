package dev.ratectl.shell.report;

import dev.ratectl.rules.text.QuotedText;

/** Text from a log, a file or a server, which a report must never treat as markup. */
public record UntrustedText(String text) {
  /** The characters that some format replaces with an escape, besides the invisible ones. */
  private static final String RESERVED = "`|";

  /** Cuts the text so that it takes about this many characters at most, once it is escaped. */
  public static UntrustedText shortened(String text, int maxLength) {
    int length = 0;
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      length += QuotedText.escape(Character.toString(text.codePointAt(at)), RESERVED).length();
      if (length > maxLength) {
        return new UntrustedText(text.substring(0, at) + "…");
      }
    }
    return new UntrustedText(text);
  }

  /** Returns the text with Unicode escapes in place of its invisible characters. */
  public String visible() {
    return QuotedText.escape(text, "");
  }
}
