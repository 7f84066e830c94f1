package dev.ratectl.gateway.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import org.springframework.web.servlet.function.ServerResponse;
import tools.jackson.databind.json.JsonMapper;

/**
 * A response of the admin port. Its default headers forbid caching, framing, content-type sniffing
 * and scripts.
 */
public record Reply(int status, Map<String, String> headers, String body) {
  public static final String POLICY = "Content-Security-Policy";

  private static final Map<String, String> ALWAYS =
      Map.of(
          POLICY,
          "default-src 'none'; frame-ancestors 'none'",
          "Cache-Control",
          "no-store",
          "Referrer-Policy",
          "no-referrer",
          "X-Content-Type-Options",
          "nosniff");

  public static Reply of(int status, String contentType, String body) {
    return new Reply(status, ALWAYS, body).with("Content-Type", contentType + ";charset=utf-8");
  }

  public static Reply json(int status, Object value) {
    return of(status, "application/json", JsonMapper.shared().writeValueAsString(value));
  }

  public static Reply message(int status, String text) {
    return json(status, Map.of("message", text));
  }

  public static Reply seeOther(String path) {
    return new Reply(303, ALWAYS, "").with("Location", path);
  }

  public Reply with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Reply(status, more, body);
  }

  /**
   * Each response has only one representation, so the Accept header is ignored and a malformed one
   * does no harm.
   */
  public ServerResponse send() {
    byte[] bytes = body.getBytes(UTF_8);
    return ServerResponse.status(status)
        .build(
            (request, response) -> {
              headers.forEach(response::setHeader);
              if (status == 401) {
                response.setHeader("WWW-Authenticate", "Bearer realm=\"ratectl\"");
              }
              response.setContentLength(bytes.length);
              response.getOutputStream().write(bytes);
              return null;
            });
  }
}
