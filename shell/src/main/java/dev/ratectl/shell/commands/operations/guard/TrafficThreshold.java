package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.rules.text.Durations;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The most requests that may be allowed within a window. One more trips the guard. */
record TrafficThreshold(long requests, Duration window) {
  private static final Pattern SYNTAX = Pattern.compile("([0-9]{1,15})/([0-9a-z]+)");
  private static final Duration MAX_WINDOW = Duration.ofDays(1);

  /** Parses {@code 5000/1m}, or {@code 5000/m}. */
  static TrafficThreshold parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a number of requests and a window, such as 5000/1m.");
    }
    long requests = Long.parseLong(parts.group(1));
    if (requests == 0) {
      throw new IllegalArgumentException(
          "A threshold of 0 would pause on the first request. Give 1 or more.");
    }
    String time = parts.group(2);
    Duration window = Durations.parsePeriod(time);
    if (window.isZero() || window.toMillisPart() != 0 || window.compareTo(MAX_WINDOW) > 0) {
      throw new IllegalArgumentException("The window must be whole seconds, from 1s to 1d.");
    }
    return new TrafficThreshold(requests, window);
  }

  /** For example "5,312 requests were allowed within 1m, and the threshold is 5,000". */
  String comparedWith(long allowed) {
    return String.format(
        Locale.ROOT,
        "%,d %s allowed within %s, and the threshold is %,d",
        allowed,
        allowed == 1 ? "request was" : "requests were",
        Durations.format(window),
        requests);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d %s within %s",
        requests,
        requests == 1 ? "request" : "requests",
        Durations.format(window));
  }
}
