package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ClientErrorException;
import org.jspecify.annotations.Nullable;

/**
 * The method and URI of the client's request, as a proxy reports them. A part that the proxy left
 * out is null.
 */
record ForwardedRequest(@Nullable String method, @Nullable String target) {
  /**
   * Reads only the {@code X-Forwarded-*} headers. Caddy and Traefik always set these two, and pass
   * on any other header that the client sent.
   */
  static ForwardedRequest fromForwardAuth(CheckExchange exchange) {
    return new ForwardedRequest(
        exchange.header("X-Forwarded-Method"), exchange.header("X-Forwarded-Uri"));
  }

  /**
   * Also accepts {@code X-Original-*}, the names in nginx's manual. nginx sets no such header by
   * default.
   */
  static ForwardedRequest fromNginx(CheckExchange exchange) {
    return new ForwardedRequest(
        forwardedOrOriginal(exchange, "Method"), forwardedOrOriginal(exchange, "Uri"));
  }

  /** If the two headers differ, one came from the client, and it is impossible to tell which. */
  private static @Nullable String forwardedOrOriginal(CheckExchange exchange, String part) {
    String forwarded = exchange.header("X-Forwarded-" + part);
    String original = exchange.header("X-Original-" + part);
    if (forwarded != null && original != null && !forwarded.equals(original)) {
      throw ClientErrorException.badRequest(
          "X-Forwarded-%s and X-Original-%s differ. Configure the proxy to send only one."
              .formatted(part, part));
    }
    return forwarded != null ? forwarded : original;
  }
}
