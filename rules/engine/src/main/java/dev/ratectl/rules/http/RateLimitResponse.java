package dev.ratectl.rules.http;

import dev.ratectl.rules.enforce.Decision;
import java.util.Map;
import org.jetbrains.annotations.ApiStatus;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * A decision as an HTTP response: its status, headers and body.
 *
 * @hidden
 */
@ApiStatus.Internal
public record RateLimitResponse(Decision decision, int status) {
  public static final String PROBLEM_JSON = "application/problem+json";

  // Only ASCII, so that the body can also be sent in a header. nginx relays only the headers.
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  public static RateLimitResponse of(Decision decision) {
    int status =
        switch (decision.outcome()) {
          case ALLOWED, ALLOW_LISTED, EXEMPT -> 200;
          case REPEATED_HEADER -> 400;
          case DENY_LISTED, BLOCKED -> 403;
          case LIMITED, COST_TOO_HIGH -> 429;
          case PAUSED, STORE_UNAVAILABLE -> 503;
        };
    return new RateLimitResponse(decision, status);
  }

  public boolean allowed() {
    return decision.allowed();
  }

  /**
   * Returns the quota headers if the request was counted, and {@code Retry-After} if waiting helps.
   */
  public Map<String, String> headers() {
    return RateLimitHeaders.of(decision);
  }

  public String contentType() {
    return allowed() ? "application/json" : PROBLEM_JSON;
  }

  /** Returns the decision as JSON. A denial also has the problem details fields of RFC 9457. */
  public String body() {
    if (allowed()) {
      return JSON.writeValueAsString(decision.report());
    }
    ObjectNode report = JSON.valueToTree(decision.report());
    return JSON.writeValueAsString(problemTree(status, detail()).setAll(report));
  }

  /** Returns the RFC 9457 problem details for a request that could not be decided. */
  public static String problem(int status, String detail) {
    return JSON.writeValueAsString(problemTree(status, detail));
  }

  private static ObjectNode problemTree(int status, String detail) {
    return JSON.createObjectNode()
        .put("type", "about:blank")
        .put("title", title(status))
        .put("status", status)
        .put("detail", detail);
  }

  /** The client sees this, so it must not include an operator's reason or a store's address. */
  private String detail() {
    return switch (decision.outcome()) {
      case ALLOWED, ALLOW_LISTED, EXEMPT -> "The request is allowed.";
      case REPEATED_HEADER ->
          "The request repeats a header that identifies the caller. Send it once.";
      case LIMITED -> "The limit is used up. Try again in " + decision.retryAfterSeconds() + " s.";
      case COST_TOO_HIGH ->
          "The request costs more than the limit can hold. Waiting will not help.";
      case DENY_LISTED, BLOCKED -> "This caller is blocked.";
      case PAUSED -> "The service is paused. Try again later.";
      case STORE_UNAVAILABLE -> "The limit cannot be checked at the moment. Try again later.";
    };
  }

  private static String title(int status) {
    return switch (status) {
      case 403 -> "Forbidden";
      case 404 -> "Not Found";
      case 405 -> "Method Not Allowed";
      case 413 -> "Content Too Large";
      case 429 -> "Too Many Requests";
      case 503 -> "Service Unavailable";
      default -> status < 500 ? "Bad Request" : "Internal Server Error";
    };
  }
}
