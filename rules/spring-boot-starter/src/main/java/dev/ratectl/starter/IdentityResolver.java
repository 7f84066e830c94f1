package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Identifies the user who sent a request to a servlet application. By default the user is the name
 * of the request's principal, and has no plan. Define a bean of this type to assign plans, or to
 * identify users in another way.
 */
@FunctionalInterface
public interface IdentityResolver {
  /** Returns {@link Identity#ANONYMOUS} for a caller who has not been authenticated. */
  Identity identify(HttpServletRequest request);
}
