package dev.ratectl.gateway.identity;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestValues;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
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
  public IdentityExtractor(IdentitySettings settings, Clock clock, MeterRegistry registry) {
    this.settings = settings;
    JwtSettings jwt = settings.jwt();
    if (jwt == null) {
      publishedKeys = null;
      jwtVerifier = null;
    } else if (jwt.keys() instanceof JwtSettings.Jwks jwks) {
      publishedKeys =
          new JwksCache(jwks, JwksCache.Timing.DEFAULT, LoggerFactory.getLogger(JwksCache.class));
      jwtVerifier = new JwtVerifier(jwt, new PublishedKeyCheck(publishedKeys), clock, registry);
      publishedKeys.start();
    } else {
      publishedKeys = null;
      var secret = (JwtSettings.SharedSecret) jwt.keys();
      jwtVerifier = new JwtVerifier(jwt, new SharedSecretCheck(secret), clock, registry);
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

  /**
   * Adds the sender's user, plan and claims to a request. A request that already names its user
   * gains only the claims.
   *
   * @throws ClientErrorException if a different {@code Authorization} line follows a valid token
   */
  public Request identify(Request request, RequestValues headers) {
    JwtVerifier.VerifiedToken token = verifiedToken(headers);
    Request claimed = token == null ? request : request.withClaims(token.claims());
    if (request.user() != null) {
      return claimed;
    }
    Identity identity =
        token != null && token.identity().user() != null ? token.identity() : fromHeaders(headers);
    return claimed.withUser(
        identity.user(), request.plan() != null ? request.plan() : identity.plan());
  }

  private JwtVerifier.@Nullable VerifiedToken verifiedToken(RequestValues headers) {
    List<String> lines = jwtVerifier == null ? List.of() : headers.get("authorization");
    if (lines.isEmpty()) {
      return null;
    }
    // Many applications read the first line, so a second one would hide the user from the limits.
    String last = lines.get(lines.size() - 1);
    if (!lines.get(0).equals(last) && verify(lines.get(0)) != null) {
      throw ClientErrorException.badRequest(
          "The request has another Authorization header after its token. Send only one.");
    }
    return verify(last);
  }

  private JwtVerifier.@Nullable VerifiedToken verify(String authorization) {
    String token = bearerToken(authorization);
    return jwtVerifier == null || token == null ? null : jwtVerifier.verify(token);
  }

  private Identity fromHeaders(RequestValues headers) {
    return new Identity(
        lastLine(headers, settings.userHeader()), lastLine(headers, settings.planHeader()));
  }

  /** A proxy that does not replace a client's header adds its own after it. */
  private static @Nullable String lastLine(RequestValues headers, @Nullable String name) {
    List<String> lines = name == null ? List.of() : headers.get(name.toLowerCase(Locale.ROOT));
    return lines.isEmpty() ? null : lines.get(lines.size() - 1);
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
