package dev.ratectl.shell.comparison.report;

import dev.ratectl.rules.text.QuotedText;
import java.util.Locale;

/** Text from a log or a server, which a report must never treat as markup. */
record UntrustedText(String text) {

  /** Replaces invisible characters, and those in {@code reserved}, with Unicode escapes. */
  String escape(String reserved) {
    StringBuilder escaped = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (QuotedText.isInvisible(c) || reserved.indexOf(c) >= 0) {
        escaped.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else {
        escaped.appendCodePoint(c);
      }
    }
    return escaped.toString();
  }
}
