package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Identifies the user who sent a request to a WebFlux application. By default the user is the name
 * of the exchange's principal, and has no plan. Define a bean of this type to assign plans, or to
 * identify users in another way.
 */
@FunctionalInterface
public interface ReactiveIdentityResolver {
  /**
   * Returns an empty result, or {@link Identity#ANONYMOUS}, for a caller who has not been
   * authenticated. It must not block. An error fails the request.
   */
  Mono<Identity> identify(ServerWebExchange exchange);
}
