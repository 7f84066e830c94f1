package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Tells who sent a request. By default that is the name of the request's principal, on no plan.
 * Define a bean of this type to give plans, or to identify users in another way.
 */
@FunctionalInterface
public interface IdentityResolver {
  /** Returns {@link Identity#ANONYMOUS} for a caller who has not been authenticated. */
  Identity identify(HttpServletRequest request);
}
