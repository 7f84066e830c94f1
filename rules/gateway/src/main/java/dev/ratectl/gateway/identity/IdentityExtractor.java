package dev.ratectl.gateway.identity;

import dev.ratectl.rules.http.Identity;
import java.time.Clock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Identifies the user who sent a request. A valid JWT takes precedence over the configured headers.
 */
public final class IdentityExtractor {
  private static final String BEARER = "Bearer ";

  private final IdentitySettings settings;
  private final @Nullable JwtVerifier jwtVerifier;

  public IdentityExtractor(IdentitySettings settings, Clock clock) {
    this.settings = settings;
    this.jwtVerifier = settings.jwt() == null ? null : new JwtVerifier(settings.jwt(), clock);
  }

  /** Identifies the sender, given a function that looks up a request header by name. */
  public Identity identify(Function<String, @Nullable String> headers) {
    if (jwtVerifier != null) {
      String token = bearerToken(headers.apply("Authorization"));
      Identity signed = token == null ? Identity.ANONYMOUS : jwtVerifier.identify(token);
      if (signed.user() != null) {
        return signed;
      }
    }
    return new Identity(
        settings.userHeader() == null ? null : headers.apply(settings.userHeader()),
        settings.planHeader() == null ? null : headers.apply(settings.planHeader()));
  }

  /** Returns the token in an {@code Authorization} header. The scheme is case-insensitive. */
  public static @Nullable String bearerToken(@Nullable String header) {
    return header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? header.substring(BEARER.length()).strip()
        : null;
  }
}
