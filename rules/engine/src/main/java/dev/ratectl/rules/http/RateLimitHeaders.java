package dev.ratectl.rules.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.limit.Allowance;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/** The response headers that tell a client its quota. */
final class RateLimitHeaders {
  private RateLimitHeaders() {}

  static Map<String, String> of(Decision decision) {
    Map<String, String> headers = new LinkedHashMap<>();
    Allowance allowance = decision.allowance();
    String rule = decision.rule();
    if (allowance != null && rule != null) {
      String policy = quoted(rule);
      String limit = Long.toString(allowance.limit().count());
      long window = allowance.limit().window().seconds();
      String remaining = Long.toString(allowance.remaining());
      String reset = Long.toString(allowance.resetSeconds());
      headers.put("RateLimit-Policy", policy + ";q=" + limit + ";w=" + window);
      headers.put("RateLimit", policy + ";r=" + remaining + ";t=" + reset);
      headers.put("X-RateLimit-Limit", limit);
      headers.put("X-RateLimit-Remaining", remaining);
      headers.put("X-RateLimit-Reset", reset);
    }
    if (!decision.allowed() && decision.retryAfterSeconds() > 0) {
      headers.put("Retry-After", Long.toString(decision.retryAfterSeconds()));
    }
    return headers;
  }

  /**
   * Formats an RFC 9651 string. That allows only printable ASCII, so other bytes are
   * percent-encoded. Braces are encoded too, because Caddy would expand them as placeholders when
   * it copies the header.
   */
  private static String quoted(String name) {
    StringBuilder text = new StringBuilder(name.length() + 2).append('"');
    for (byte b : name.getBytes(UTF_8)) {
      if (b == '"' || b == '\\') {
        text.append('\\').append((char) b);
      } else if (b < ' ' || b > '~' || b == '%' || b == '{' || b == '}') {
        text.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
      } else {
        text.append((char) b);
      }
    }
    return text.append('"').toString();
  }
}
