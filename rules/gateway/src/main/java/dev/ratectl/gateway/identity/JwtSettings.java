package dev.ratectl.gateway.identity;

import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Defines which JWTs are accepted as identifying a user.
 *
 * @param issuer the {@code iss} that a token must have, or null to accept any
 * @param audience the value that a token's {@code aud} must contain, or null to accept any
 * @param userClaims the first of these that a token has names the user
 */
public record JwtSettings(
    KeySource keys,
    @Nullable String issuer,
    @Nullable String audience,
    List<String> userClaims,
    String planClaim) {
  public static final List<String> DEFAULT_USER_CLAIMS = List.of("id", "sub");
  public static final String DEFAULT_PLAN_CLAIM = "plan";

  public JwtSettings(KeySource keys, @Nullable String issuer, @Nullable String audience) {
    this(keys, issuer, audience, DEFAULT_USER_CLAIMS, DEFAULT_PLAN_CLAIM);
  }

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

  /** Public RSA, EC and EdDSA keys, as an identity provider publishes them. */
  public record Jwks(URI url) implements KeySource {
    /** Omits the URL's query and user information, as either may contain a secret. */
    @Override
    public String toString() {
      return "the JWKS at " + url.getHost() + url.getRawPath();
    }
  }
}
