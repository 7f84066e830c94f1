package dev.ratectl.rules.replay.wrapper;

import org.jspecify.annotations.Nullable;

/**
 * Syslog and {@code journalctl}'s text: {@code TIME host tag[pid]: text}, and RFC 5424. The time is
 * not read. It often lacks a year and a zone, and every format has a time of its own.
 */
final class SyslogWrapper implements LogWrapper {
  @Override
  public String name() {
    return "syslog";
  }

  @Override
  public @Nullable Payload unwrap(String line) {
    int start = line.startsWith("<") ? line.indexOf('>') + 1 : 0;
    int end =
        start > 0 && line.startsWith("1 ", start)
            ? afterRfc5424Header(line, start)
            : afterTag(line, afterTime(line, start));
    if (end < 0) {
      return null;
    }
    return Payload.whole(line.substring(line.startsWith("\uFEFF", end) ? end + 1 : end));
  }

  private static int afterTime(String line, int from) {
    if (line.startsWith("[", from)) {
      return afterUptime(line, from);
    }
    // The first word may be a month or a weekday, which journalctl writes in the user's language.
    int second = line.startsWith("{", from) ? -1 : afterWords(line, from, 1);
    if (second < 0) {
      return -1;
    }
    if (TimestampWrapper.hasShape(line, second, "?0 00:00:00")) {
      return afterWords(line, second + " 9 ".length(), 1);
    }
    if (TimestampWrapper.hasShape(line, second, "0000-00-00 00:00:00 ")) {
      return Character.isLetter(line.charAt(from)) ? afterWords(line, second, 3) : -1;
    }
    return TimestampWrapper.hasShape(line, from, "0000000000.000000 ")
        ? second
        : TimestampWrapper.end(line, from);
  }

  /** The modes short-monotonic and short-delta start with the seconds since boot, in brackets. */
  private static int afterUptime(String line, int from) {
    int at = from + 1;
    while (at < line.length() && "0123456789. <>*".indexOf(line.charAt(at)) >= 0) {
      at++;
    }
    return line.startsWith("] ", at) ? at + 2 : -1;
  }

  /** A program that writes to a local socket leaves out the host. */
  private static int afterTag(String line, int host) {
    int tag = afterWords(line, host, 1);
    if (tag < 0 || isTag(line, host, tag)) {
      return tag;
    }
    int end = afterWords(line, tag, 1);
    return end >= 0 && isTag(line, tag, end) ? end : -1;
  }

  /**
   * A tag's only colon is at its end, unlike an IPv6 address. JSON and a W3C directive are no tags.
   */
  private static boolean isTag(String line, int start, int afterSpace) {
    return line.indexOf(':', start) == afterSpace - 2 && "{#".indexOf(line.charAt(start)) < 0;
  }

  /** The header is a version, a time, a host, a program, two ids and structured data. */
  private static int afterRfc5424Header(String line, int from) {
    int data = afterWords(line, from, 6);
    if (data < 0 || !line.startsWith("[", data)) {
      return afterWords(line, data, 1);
    }
    for (int at = data; at < line.length(); at += line.charAt(at) == '\\' ? 2 : 1) {
      if (line.startsWith("] ", at)) {
        return at + 2;
      }
    }
    return -1;
  }

  private static int afterWords(String line, int from, int count) {
    int at = from;
    for (int i = 0; i < count && at >= 0; i++) {
      int space = line.indexOf(' ', at);
      at = space < 0 ? -1 : space + 1;
    }
    return at;
  }
}
