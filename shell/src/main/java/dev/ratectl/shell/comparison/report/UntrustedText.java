package dev.ratectl.shell.comparison.report;

import dev.ratectl.rules.text.QuotedText;

/** Text from a log or a server, which a report must never treat as markup. */
record UntrustedText(String text) {

  /** Replaces invisible characters, and those in {@code reserved}, with Unicode escapes. */
  String escape(String reserved) {
    return QuotedText.escape(text, reserved);
  }
}
