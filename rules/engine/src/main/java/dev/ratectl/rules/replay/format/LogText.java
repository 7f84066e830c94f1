package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.replay.json.EscapedText;
import org.jspecify.annotations.Nullable;

/** The words, escapes and addresses that several formats share. */
final class LogText {
  private LogText() {}

  /** Undoes the backslash escapes of Apache and nginx. A byte becomes a URL's percent escape. */
  static String unescape(String text) {
    if (text.indexOf('\\') < 0) {
      return text;
    }
    StringBuilder plain = new StringBuilder(text.length());
    int at = 0;
    while (at < text.length()) {
      if (text.startsWith("\\x", at) && EscapedText.isHex(text, at + 2, 2)) {
        plain.append('%');
        at += 2;
      } else {
        at += text.startsWith("\\\"", at) || text.startsWith("\\\\", at) ? 1 : 0;
        plain.append(text.charAt(at++));
      }
    }
    return plain.toString();
  }

  /** Turns bytes that are written as a marker and two hex digits into percent escapes. */
  static String percentEscapes(String text, String marker) {
    int at = text.indexOf(marker);
    if (at < 0) {
      return text;
    }
    StringBuilder escaped = new StringBuilder(text.length());
    int copied = 0;
    for (; at >= 0; at = text.indexOf(marker, at + 1)) {
      if (EscapedText.isHex(text, at + marker.length(), 2)) {
        escaped.append(text, copied, at).append('%');
        copied = at + marker.length();
      }
    }
    return escaped.append(text, copied, text.length()).toString();
  }

  /** Parses an address that may have a port, in which case IPv6 has brackets. */
  static @Nullable ClientAddress address(String text) {
    int colon = text.lastIndexOf(':');
    boolean hasPort = colon > 0 && (text.indexOf(':') == colon || text.charAt(colon - 1) == ']');
    return ClientAddress.tryParse(hasPort ? text.substring(0, colon) : text);
  }

  /** Parses an address that always has a port, even after IPv6 without brackets. */
  static @Nullable ClientAddress addressBeforePort(String text) {
    return ClientAddress.tryParse(text.substring(0, Math.max(0, text.lastIndexOf(':'))));
  }

  /** Returns the index after that many words and their spaces, or the length of the line. */
  static int afterWords(String line, int from, int count) {
    int at = from;
    for (int i = 0; i < count; i++) {
      at = Math.min(wordEnd(line, at) + 1, line.length());
    }
    return at;
  }

  /** Returns the text up to the next space. */
  static String word(String line, int from) {
    return line.substring(from, wordEnd(line, from));
  }

  static boolean isDigit(String line, int at) {
    return at >= 0 && at < line.length() && line.charAt(at) >= '0' && line.charAt(at) <= '9';
  }

  /** Returns the index of the first character, from there on, that is not a digit. */
  static int digitsEnd(String line, int from) {
    int at = from;
    while (isDigit(line, at)) {
      at++;
    }
    return at;
  }

  private static int wordEnd(String line, int from) {
    int space = line.indexOf(' ', from);
    return space < 0 ? line.length() : space;
  }
}
