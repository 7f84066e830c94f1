package dev.ratectl.rules.replay.format;

import org.jspecify.annotations.Nullable;

/**
 * Traefik's text log: the combined format, then {@code count "router" "server" 3ms}. Its escaping
 * cannot be relied on. Behind a trusted proxy, the first field is the whole of {@code
 * X-Forwarded-For}.
 */
final class TraefikCommonFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();

  /** Looks only at the end of the line, which no client can influence. */
  static boolean isTraefik(String line) {
    if (!line.endsWith("ms") || !LogText.isDigit(line, line.length() - 3)) {
      return false;
    }
    int server = line.lastIndexOf(' ', line.lastIndexOf(' ') - 1);
    int router = line.lastIndexOf(' ', server - 1);
    return isQuotedOrDash(line, server + 1)
        && isQuotedOrDash(line, router + 1)
        && LogText.isDigit(line, router - 1)
        && line.startsWith("\"", line.lastIndexOf(' ', router - 1) - 1);
  }

  @Override
  public @Nullable LineFields read(String line) {
    if (!isTraefik(line)) {
      return null;
    }
    LineFields fields = new LineFields("Traefik common");
    int clientEnd = nextClientEnd(line, 0);
    int timeEnd = line.indexOf("] \"", clientEnd);
    int userEnd = line.lastIndexOf(" [", timeEnd);
    if (clientEnd < 0 || userEnd < clientEnd + 3) {
      return fields.lacking("an IP address");
    }
    if (nextClientEnd(line, clientEnd + 1) >= 0) {
      return fields.lacking(LineFields.UNAMBIGUOUS_ADDRESS);
    }
    int protocol = line.indexOf(" HTTP/", timeEnd);
    return fields
        .lastOfForwarded(line.substring(0, clientEnd))
        .user(line.substring(clientEnd + 3, userEnd).strip())
        .time(times.parse(line.substring(userEnd + 2, timeEnd)))
        .request(protocol < 0 ? "" : line.substring(timeEnd + 3, protocol));
  }

  /** Finds a dash after an address that starts the line or follows a comma, or returns -1. */
  private static int nextClientEnd(String line, int from) {
    int entry = from == 0 ? 0 : afterComma(line, from);
    for (; entry >= 0; entry = afterComma(line, entry)) {
      int start = line.startsWith(" ", entry) ? entry + 1 : entry;
      int end = start;
      while (end < line.length() && line.charAt(end) != ' ' && line.charAt(end) != ',') {
        end++;
      }
      if (line.startsWith(" - ", end) && LogText.address(line.substring(start, end)) != null) {
        return end;
      }
    }
    return -1;
  }

  private static int afterComma(String line, int from) {
    int comma = line.indexOf(',', from);
    return comma < 0 ? -1 : comma + 1;
  }

  private static boolean isQuotedOrDash(String line, int at) {
    return line.startsWith("\"", at) || line.startsWith("- ", at);
  }
}
