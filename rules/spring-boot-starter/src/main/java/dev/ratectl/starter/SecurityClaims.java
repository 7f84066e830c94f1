package dev.ratectl.starter;

import dev.ratectl.rules.http.ClaimValues;
import dev.ratectl.rules.model.RequestValues;
import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.ClaimAccessor;
import org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal;
import org.springframework.util.ClassUtils;

/**
 * Finds the claims that Spring Security has verified: those of a JWT, an introspected token or an
 * OAuth 2 or OpenID Connect login.
 */
final class SecurityClaims {
  private static final boolean HAS_OAUTH2 =
      ClassUtils.isPresent(
          "org.springframework.security.oauth2.core.ClaimAccessor",
          SecurityClaims.class.getClassLoader());

  private SecurityClaims() {}

  static RequestValues of(@Nullable Principal principal) {
    return HAS_OAUTH2 ? OAuth2Claims.of(principal) : RequestValues.NONE;
  }

  /** A class of its own, so that an application without Spring Security never loads it. */
  private static final class OAuth2Claims {
    static RequestValues of(@Nullable Principal principal) {
      if (!(principal instanceof Authentication authentication)
          || !authentication.isAuthenticated()) {
        return RequestValues.NONE;
      }
      // An application that has its own type of principal usually keeps the JWT as the credentials.
      if (authentication.getCredentials() instanceof ClaimAccessor token) {
        return ClaimValues.of(token.getClaims());
      }
      if (authentication.getPrincipal() instanceof ClaimAccessor user) {
        return ClaimValues.of(user.getClaims());
      }
      return authentication.getPrincipal() instanceof OAuth2AuthenticatedPrincipal user
          ? ClaimValues.of(user.getAttributes())
          : RequestValues.NONE;
    }
  }
}
