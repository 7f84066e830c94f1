package dev.ratectl.gateway.identity;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.ratectl.rules.http.Identity;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the user and plan from a JWT, after checking its signature, validity period, issuer and
 * audience.
 */
final class JwtVerifier {
  private static final int MAX_TOKEN_CHARS = 16 * 1024;
  private static final long MAX_CACHED_CHARS = 8L * 1024 * 1024;

  private record VerifiedToken(Identity identity, Instant expiry) {}

  private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
  private final Clock clock;

  // Verifying an EC signature takes many times as long as the rest of a decision. Only valid tokens
  // are cached.
  private final Cache<String, VerifiedToken> verifiedTokens =
      Caffeine.newBuilder()
          .maximumWeight(MAX_CACHED_CHARS)
          .weigher((String token, VerifiedToken unused) -> token.length())
          .expireAfterWrite(Duration.ofMinutes(1))
          .build();

  JwtVerifier(JwtSettings settings, JWSKeySelector<SecurityContext> keys, Clock clock) {
    this.clock = clock;
    processor.setJWSKeySelector(keys);
    processor.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null));
    JWTClaimsSet required =
        settings.issuer() == null
            ? null
            : new JWTClaimsSet.Builder().issuer(settings.issuer()).build();
    var claims =
        new DefaultJWTClaimsVerifier<SecurityContext>(settings.audience(), required, Set.of()) {
          @Override
          protected Date currentTime() {
            return Date.from(clock.instant());
          }
        };
    // The allowed skew is for an issuer whose clock is ahead. It does not extend the expiry, which
    // identify() checks exactly.
    claims.setMaxClockSkew(60);
    processor.setJWTClaimsSetVerifier(claims);
  }

  Identity identify(String token) {
    VerifiedToken verified = verifiedTokens.getIfPresent(token);
    if (verified == null) {
      verified = verify(token);
      if (verified == null) {
        return Identity.ANONYMOUS;
      }
      verifiedTokens.put(token, verified);
    }
    return clock.instant().isBefore(verified.expiry()) ? verified.identity() : Identity.ANONYMOUS;
  }

  private @Nullable VerifiedToken verify(String token) {
    if (token.length() > MAX_TOKEN_CHARS) {
      return null;
    }
    try {
      JWTClaimsSet claims = processor.process(SignedJWT.parse(token), null);
      String id = claimAsString(claims.getClaim("id"));
      String user = id != null ? id : claimAsString(claims.getSubject());
      Date expiry = claims.getExpirationTime();
      return new VerifiedToken(
          new Identity(user, claimAsString(claims.getClaim("plan"))),
          expiry == null ? Instant.MAX : expiry.toInstant());
    } catch (ParseException | BadJOSEException | JOSEException | RuntimeException invalidToken) {
      // A client's bytes may make the parser throw anything, and a 500 could make Envoy fail open.
      return null;
    }
  }

  private static @Nullable String claimAsString(@Nullable Object claim) {
    boolean usable = claim instanceof Long || (claim instanceof String text && !text.isEmpty());
    return usable ? String.valueOf(claim) : null;
  }
}
