package dev.ratectl.gateway.identity;

import dev.ratectl.rules.http.Identity;
import java.time.Clock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Identifies the user who sent a request. A valid JWT takes precedence over the configured headers.
 */
public final class IdentityExtractor implements AutoCloseable {
  private static final String BEARER = "Bearer ";

  private final IdentitySettings settings;
  private final @Nullable JwtVerifier jwtVerifier;
  private final @Nullable JwksCache publishedKeys;

  /** With a JWKS URL, this starts to fetch the keys in the background, until it is closed. */
  public IdentityExtractor(IdentitySettings settings, Clock clock) {
    this.settings = settings;
    JwtSettings jwt = settings.jwt();
    if (jwt == null) {
      publishedKeys = null;
      jwtVerifier = null;
    } else if (jwt.keys() instanceof JwtSettings.Jwks jwks) {
      publishedKeys =
          new JwksCache(jwks, JwksCache.Timing.DEFAULT, LoggerFactory.getLogger(JwksCache.class));
      jwtVerifier = new JwtVerifier(jwt, JwtKeySelectors.forJwks(publishedKeys), clock);
      publishedKeys.start();
    } else {
      publishedKeys = null;
      var secret = (JwtSettings.SharedSecret) jwt.keys();
      jwtVerifier = new JwtVerifier(jwt, JwtKeySelectors.forSharedSecret(secret), clock);
    }
  }

  /** Waits a limited time for the first fetch of published keys, whether or not it succeeds. */
  public void awaitFirstFetch() {
    if (publishedKeys != null) {
      publishedKeys.awaitFirstFetch();
    }
  }

  /** Returns false while tokens count as anonymous because no keys have been fetched. */
  public boolean isReady() {
    return publishedKeys == null || publishedKeys.hasKeys();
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

  @Override
  public void close() {
    if (publishedKeys != null) {
      publishedKeys.close();
    }
  }
}
