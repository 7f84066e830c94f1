package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.util.ClassUtils;

/** The default identity: the principal's name, with no plan. */
final class PrincipalIdentity {
  private static final boolean HAS_SECURITY =
      ClassUtils.isPresent(
          "org.springframework.security.core.Authentication",
          PrincipalIdentity.class.getClassLoader());

  private PrincipalIdentity() {}

  static Identity of(@Nullable Principal principal) {
    return principal == null || (HAS_SECURITY && SpringSecurity.isAnonymous(principal))
        ? Identity.ANONYMOUS
        : new Identity(principal.getName(), null);
  }

  /** A class of its own, so that an application without Spring Security never loads it. */
  private static final class SpringSecurity {
    /** On WebFlux, all anonymous callers can share one principal, named "anonymousUser". */
    static boolean isAnonymous(Principal principal) {
      return principal instanceof Authentication authentication
          && !new AuthenticationTrustResolverImpl().isAuthenticated(authentication);
    }
  }
}
