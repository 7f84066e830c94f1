package dev.ratectl.starter;

import dev.ratectl.rules.http.Identity;
import java.security.Principal;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.util.ClassUtils;

/** The default identity on WebFlux: the principal's name, with no plan. */
final class PrincipalIdentity {
  private static final boolean HAS_SECURITY =
      ClassUtils.isPresent(
          "org.springframework.security.core.Authentication",
          PrincipalIdentity.class.getClassLoader());

  private PrincipalIdentity() {}

  static Identity of(Principal principal) {
    return HAS_SECURITY && SpringSecurity.isAnonymous(principal)
        ? Identity.ANONYMOUS
        : new Identity(principal.getName(), null);
  }

  /** A class of its own, so that an application without Spring Security never loads it. */
  private static final class SpringSecurity {
    /** All anonymous callers can share one principal, named "anonymousUser". */
    static boolean isAnonymous(Principal principal) {
      return principal instanceof Authentication authentication
          && !new AuthenticationTrustResolverImpl().isAuthenticated(authentication);
    }
  }
}
