package dev.ratectl.gateway.identity;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Which tokens name a user.
 *
 * @param issuer the {@code iss} that a token must have, or null for any
 * @param audience what a token's {@code aud} must hold, or null for anything
 */
public record JwtSettings(Keys keys, @Nullable String issuer, @Nullable String audience) {
  /**
   * What a signature is checked against. There is one kind at a time, so none passes as another.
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
    /** The query and the user part are left out, as either may hold a secret. */
    @Override
    public String toString() {
      return "the JWKS at " + url.getHost() + url.getRawPath();
    }
  }
}
