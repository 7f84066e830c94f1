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
public record AdminResponse(int status, Map<String, String> headers, String body) {
  public static final String CSP_HEADER = "Content-Security-Policy";

  private static final Map<String, String> SECURITY_HEADERS =
      Map.of(
          CSP_HEADER,
          "default-src 'none'; frame-ancestors 'none'",
          "Cache-Control",
          "no-store",
          "Referrer-Policy",
          "no-referrer",
          "X-Content-Type-Options",
          "nosniff");

  public static AdminResponse of(int status, String contentType, String body) {
    return new AdminResponse(status, SECURITY_HEADERS, body)
        .withHeader("Content-Type", contentType + ";charset=utf-8");
  }

  public static AdminResponse json(int status, Object value) {
    return of(status, "application/json", JsonMapper.shared().writeValueAsString(value));
  }

  public static AdminResponse message(int status, String text) {
    return json(status, Map.of("message", text));
  }

  public static AdminResponse seeOther(String path) {
    return new AdminResponse(303, SECURITY_HEADERS, "").withHeader("Location", path);
  }

  public AdminResponse withHeader(String header, String value) {
    Map<String, String> extended = new HashMap<>(headers);
    extended.put(header, value);
    return new AdminResponse(status, extended, body);
  }

  /**
   * Each response has only one representation, so the Accept header is ignored and a malformed one
   * does no harm.
   */
  public ServerResponse toServerResponse() {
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
