package dev.ratectl.gateway.identity;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Defines which JWTs are accepted as identifying a user.
 *
 * @param issuer the {@code iss} that a token must have, or null to accept any
 * @param audience the value that a token's {@code aud} must contain, or null to accept any
 */
public record JwtSettings(KeySource keys, @Nullable String issuer, @Nullable String audience) {
  /**
   * The keys that verify signatures. Only one kind is configured at a time, which prevents
   * algorithm confusion attacks.
   */
  public sealed interface KeySource {}

  /** A shared secret for HS256. */
  public record SharedSecret(String text) implements KeySource {
    @Override
    public String toString() {
      return "a shared secret";
    }
  }

  /** Public RSA and EC keys, as an identity provider publishes them. */
  public record Jwks(URI url) implements KeySource {
    /** Omits the URL's query and user information, as either may contain a secret. */
    @Override
    public String toString() {
      return "the JWKS at " + url.getHost() + url.getRawPath();
    }
  }
}
