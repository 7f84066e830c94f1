package dev.ratectl.shell.framework.output;

/**
 * Finds one URI with secrets where a message quotes it. A password such as {@code admin} is thereby
 * masked inside its URI, and nowhere else.
 *
 * @param hidden the URI with its secrets masked
 * @param publicLength the number of characters before the first secret
 */
record QuotedUri(String uri, String hidden, int publicLength) {
  /** Leaves out the scheme, which a missing space may have joined to an option's name. */
  static QuotedUri of(String word, String hidden) {
    int same = 0;
    while (same < Math.min(word.length(), hidden.length())
        && word.charAt(same) == hidden.charAt(same)) {
      same++;
    }
    int start = word.substring(0, same).indexOf("://");
    if (start < 0) {
      start = word.startsWith("--") ? word.substring(0, same).indexOf('=') + 1 : 0;
    }
    return new QuotedUri(word.substring(start), hidden.substring(start), same - start);
  }

  String hideIn(String message) {
    StringBuilder masked = new StringBuilder(message.length());
    for (int at = 0; at < message.length(); ) {
      int end = endOfQuotation(message, at);
      if (end > at) {
        masked.append(hidden);
        at = end;
      } else {
        masked.append(message.charAt(at++));
      }
    }
    return masked.toString();
  }

  /**
   * Returns {@code start} if no secret is quoted there. A parser may have changed the letter case,
   * merged slashes as in a file's path, split the URI at punctuation, or shortened it with "...".
   */
  private int endOfQuotation(String message, int start) {
    int end = start;
    int matched = 0;
    while (matched < uri.length()) {
      if (message.regionMatches(true, end, uri, matched, 1)) {
        end++;
      } else if (matched == 0 || !uri.startsWith("//", matched - 1)) {
        break;
      }
      matched++;
    }
    if (matched == uri.length()) {
      return end;
    }
    boolean cutShort =
        !Character.isLetterOrDigit(uri.charAt(matched)) || message.startsWith("...", end);
    if (matched <= publicLength || !cutShort) {
      return start;
    }
    // The rest may follow in another spelling, as after an escaped control character.
    while (end < message.length() && " \n\"".indexOf(message.charAt(end)) < 0) {
      end++;
    }
    return end;
  }
}
