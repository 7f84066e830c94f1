package dev.ratectl.gateway.identity;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Defines which JWTs are accepted as identifying a user.
 *
 * @param issuer the {@code iss} that a token must have, or null to accept any
 * @param audience the value that a token's {@code aud} must contain, or null to accept any
 */
public record JwtSettings(Keys keys, @Nullable String issuer, @Nullable String audience) {
  /**
   * The keys that verify signatures. Only one kind is configured at a time, which prevents
   * algorithm confusion attacks.
   */
  public sealed interface Keys {}

  /** A shared secret for HS256. */
  public record Secret(String text) implements Keys {
    @Override
    public String toString() {
      return "a shared secret";
    }
  }

  /** Public RSA and EC keys, as an identity provider publishes them. */
  public record Jwks(URI url) implements Keys {
    /** Omits the URL's query and user information, as either may contain a secret. */
    @Override
    public String toString() {
      return "the JWKS at " + url.getHost() + url.getRawPath();
    }
  }
}
