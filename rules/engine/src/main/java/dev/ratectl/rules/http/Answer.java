package dev.ratectl.rules.http;

import dev.ratectl.rules.enforce.Decision;
import java.util.Map;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A decision in the terms of HTTP. */
public record Answer(Decision decision, int status) {
  public static final String PROBLEM_JSON = "application/problem+json";

  // ASCII alone, so that a body can also travel in a header, which is all that nginx relays.
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  public static Answer of(Decision decision) {
    int status =
        switch (decision.outcome()) {
          case ALLOWED, ALLOW_LISTED -> 200;
          case DENY_LISTED, BLOCKED -> 403;
          case LIMITED, COST_TOO_HIGH -> 429;
          case PAUSED, STORE_UNAVAILABLE -> 503;
        };
    return new Answer(decision, status);
  }

  public boolean allowed() {
    return decision.allowed();
  }

  /** The quota, where one was counted, and {@code Retry-After}, where waiting helps. */
  public Map<String, String> headers() {
    return RateLimitHeaders.of(decision);
  }

  public String contentType() {
    return allowed() ? "application/json" : PROBLEM_JSON;
  }

  /** The decision as JSON. A denial is also a problem of RFC 9457. */
  public String body() {
    if (allowed()) {
      return JSON.writeValueAsString(decision.report());
    }
    ObjectNode report = JSON.valueToTree(decision.report());
    return JSON.writeValueAsString(problemTree(status, detail()).setAll(report));
  }

  /** The RFC 9457 body for a request that got no decision. */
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

  /** The client reads this, so it holds no operator's reason and no address of a store. */
  private String detail() {
    return switch (decision.outcome()) {
      case ALLOWED, ALLOW_LISTED -> "The request is allowed.";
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
