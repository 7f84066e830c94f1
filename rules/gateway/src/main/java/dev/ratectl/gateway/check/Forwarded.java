package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.Refusal;
import org.jspecify.annotations.Nullable;

/** What a proxy says of the client's request. A part that it left out is null. */
record Forwarded(@Nullable String method, @Nullable String target) {
  /** Caddy and Traefik always set these two, and pass on whatever else the client sent. */
  static Forwarded of(Exchange exchange) {
    return new Forwarded(exchange.header("X-Forwarded-Method"), exchange.header("X-Forwarded-Uri"));
  }

  /** nginx sets nothing by itself, and its manual names the headers {@code X-Original-*}. */
  static Forwarded byNginx(Exchange exchange) {
    return new Forwarded(either(exchange, "Method"), either(exchange, "Uri"));
  }

  /** Of two that differ, one is the client's own, and there is no telling which. */
  private static @Nullable String either(Exchange exchange, String part) {
    String forwarded = exchange.header("X-Forwarded-" + part);
    String original = exchange.header("X-Original-" + part);
    if (forwarded != null && original != null && !forwarded.equals(original)) {
      throw Refusal.badRequest(
          "X-Forwarded-%s and X-Original-%s differ. Have the proxy send only one."
              .formatted(part, part));
    }
    return forwarded != null ? forwarded : original;
  }
}
