package dev.ratectl.rules.suggest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.replay.AccessLog;
import java.io.ByteArrayInputStream;
import java.time.Instant;

/** Builds an access log in nginx's JSON lines, which have milliseconds. */
final class TestLog {
  private static final Instant START = Instant.parse("2024-03-01T12:00:00Z");

  private final StringBuilder text = new StringBuilder();

  static String address(int caller) {
    return "198.%s.%s.%s".formatted(18 + (caller >> 16), caller >> 8 & 255, caller & 255);
  }

  /** Adds a request, such as {@code GET /a}, which must be escaped as in a JSON string. */
  TestLog add(long millis, int caller, String request) {
    text.append("{\"time\":\"")
        .append(START.plusMillis(millis))
        .append("\",\"remote_addr\":\"")
        .append(address(caller))
        .append("\",\"request\":\"")
        .append(request)
        .append(" HTTP/1.1\"}\n");
    return this;
  }

  TestLog repeat(int times, long millis, int caller, String request) {
    for (int i = 0; i < times; i++) {
      add(millis, caller, request);
    }
    return this;
  }

  /** Returns it as a stream, which can be read only once, like standard input. */
  AccessLog open() {
    return AccessLog.of(new ByteArrayInputStream(text.toString().getBytes(UTF_8)), "the log");
  }
}
