package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Envoy's default text log, and Istio's, which adds to it: {@code [time] "request" status ...
 * "forwarded" "agent" "id" "host" "upstream"}. Nothing is escaped, so the request is found from the
 * left and the host from the right.
 */
final class EnvoyTextFormat implements LogFormat {
  private static final String BETWEEN = "\" \"";

  /** The protocol, the status, the flags, two sizes and two durations. */
  private static final int WORDS_TO_FORWARDED = 7;

  /** In Istio: from the closing quote of the upstream, past its cluster and two local addresses. */
  private static final int WORDS_TO_PEER = 4;

  private final LogTimeParser times = new LogTimeParser();
  private final boolean keepsUserAgent;

  EnvoyTextFormat(Set<String> headers) {
    keepsUserAgent = headers.contains("user-agent");
  }

  @Override
  public @Nullable LineFields read(String line) {
    int timeEnd = line.startsWith("[") && LogText.isDigit(line, 1) ? line.indexOf(']') : -1;
    if (!line.startsWith("] \"", timeEnd)) {
      return null;
    }
    LineFields fields = new LineFields("Envoy").time(times.parse(line.substring(1, timeEnd)));
    int protocol = line.indexOf(" HTTP/", timeEnd + 3);
    if (protocol < 0) {
      return fields;
    }
    fields.request(line.substring(timeEnd + 3, protocol));
    int forwarded = forwardedStart(line, protocol);
    int hostEnd = line.lastIndexOf(BETWEEN);
    int idEnd = line.lastIndexOf(BETWEEN, hostEnd - BETWEEN.length());
    int agentEnd = line.lastIndexOf(BETWEEN, idEnd - BETWEEN.length());
    int forwardedEnd = forwardedEnd(line, forwarded, agentEnd);
    if (forwardedEnd >= 0 && laterForwardedEnd(line, forwardedEnd, agentEnd) >= 0) {
      return fields.lacking(LineFields.UNAMBIGUOUS_ADDRESS);
    }
    if (forwardedEnd >= 0) {
      fields.lastOfForwarded(line.substring(forwarded, forwardedEnd));
    } else {
      int peer = LogText.afterWords(line, line.lastIndexOf('"'), WORDS_TO_PEER);
      ClientAddress address = LogText.address(LogText.word(line, peer));
      if (address == null || agentEnd < forwarded) {
        return fields.lacking("an IP address, which Envoy logs only with use_remote_address: true");
      }
      fields.address(address);
      forwardedEnd = line.indexOf(BETWEEN, forwarded);
    }
    if (keepsUserAgent && forwardedEnd + BETWEEN.length() <= agentEnd) {
      fields.header("user-agent", line.substring(forwardedEnd + BETWEEN.length(), agentEnd));
    }
    return fields.host(line.substring(idEnd + BETWEEN.length(), hostEnd));
  }

  /** Istio has a quoted reason for a failure earlier than that, and older versions have two. */
  private static int forwardedStart(String line, int protocol) {
    int expected = LogText.afterWords(line, protocol + 1, WORDS_TO_FORWARDED);
    int quote = line.indexOf(" \"", protocol) + 1;
    while (quote > 0 && quote < expected) {
      int end = line.indexOf("\" ", quote + 1);
      quote = end < 0 ? 0 : line.indexOf(" \"", end) + 1;
    }
    return quote + 1;
  }

  /** Returns the first place at which the field could end with an address, or -1. */
  private static int forwardedEnd(String line, int start, int agentEnd) {
    int end = line.indexOf(BETWEEN, start);
    if (end < 0 || end >= agentEnd) {
      return -1;
    }
    String text = line.substring(start, end);
    return LogText.address(text.substring(text.lastIndexOf(',') + 1)) != null
        ? end
        : laterForwardedEnd(line, end, agentEnd);
  }

  /** If a client's own entry has quotes in it, Envoy's entry comes later, after a comma. */
  private static int laterForwardedEnd(String line, int after, int agentEnd) {
    int start = after + 1;
    for (int end = line.indexOf(BETWEEN, start);
        end >= 0 && end < agentEnd;
        end = line.indexOf(BETWEEN, start)) {
      String text = line.substring(start, end);
      int comma = text.lastIndexOf(',');
      if (comma >= 0 && LogText.address(text.substring(comma + 1)) != null) {
        return end;
      }
      start = end + 1;
    }
    return -1;
  }
}
