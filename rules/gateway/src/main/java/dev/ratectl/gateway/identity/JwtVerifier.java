package dev.ratectl.gateway.identity;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.ratectl.rules.http.ClaimValues;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.model.RequestValues;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the user, plan and claims from a JWT, after checking its type, signature, validity period,
 * issuer and audience. It counts the tokens that it rejects.
 */
final class JwtVerifier {
  private static final int MAX_TOKEN_CHARS = 16 * 1024;
  private static final long MAX_CACHED_CHARS = 8L * 1024 * 1024;
  private static final Set<String> TYPES =
      Set.of("jwt", "at+jwt", "application/jwt", "application/at+jwt");

  /** Release 1.0.0 ignores a list in these, and gateways side by side must agree on the user. */
  private static final Set<String> NEVER_LISTS = Set.of("id", "plan");

  /** For an issuer whose clock is ahead. It does not extend the expiry. */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

  record VerifiedToken(Identity identity, RequestValues claims, Instant expiry) {}

  private final JwtSettings settings;
  private final SignatureCheck signatures;
  private final Clock clock;
  private final Map<TokenRejection, Counter> rejections = new EnumMap<>(TokenRejection.class);

  // Verifying an EC signature takes many times as long as the rest of a decision. Only valid tokens
  // are cached.
  private final Cache<String, VerifiedToken> verifiedTokens =
      Caffeine.newBuilder()
          .maximumWeight(MAX_CACHED_CHARS)
          .weigher((String token, VerifiedToken unused) -> token.length())
          .expireAfterWrite(Duration.ofMinutes(1))
          .build();

  JwtVerifier(
      JwtSettings settings, SignatureCheck signatures, Clock clock, MeterRegistry registry) {
    this.settings = settings;
    this.signatures = signatures;
    this.clock = clock;
    for (TokenRejection cause : TokenRejection.values()) {
      rejections.put(
          cause,
          Counter.builder("ratectl.rejected.tokens")
              .description("Requests whose bearer token named no user, by cause")
              .tag("cause", cause.toString())
              .register(registry));
    }
  }

  /** Returns null for a token that is not valid. */
  @Nullable VerifiedToken verify(String token) {
    VerifiedToken verified = verifiedTokens.getIfPresent(token);
    if (verified == null) {
      verified = verifyUncached(token);
      if (verified == null) {
        return null;
      }
      verifiedTokens.put(token, verified);
    }
    if (!clock.instant().isBefore(verified.expiry())) {
      count(TokenRejection.EXPIRED);
      return null;
    }
    if (verified.identity().user() == null) {
      count(TokenRejection.NO_USER);
    }
    return verified;
  }

  private @Nullable VerifiedToken verifyUncached(String token) {
    TokenRejection rejection;
    try {
      SignedJWT jwt = token.length() > MAX_TOKEN_CHARS ? null : SignedJWT.parse(token);
      rejection = jwt == null ? TokenRejection.MALFORMED : rejection(jwt);
      if (jwt != null && rejection == null) {
        return read(jwt.getJWTClaimsSet());
      }
    } catch (ParseException | JOSEException | RuntimeException invalidToken) {
      // A client's bytes may make the parser throw anything, and a 500 could make Envoy fail open.
      rejection = TokenRejection.MALFORMED;
    }
    count(requireNonNull(rejection));
    return null;
  }

  private @Nullable TokenRejection rejection(SignedJWT jwt) throws JOSEException, ParseException {
    JOSEObjectType type = jwt.getHeader().getType();
    if (type != null && !TYPES.contains(type.getType().toLowerCase(Locale.ROOT))) {
      return TokenRejection.TYPE;
    }
    TokenRejection badSignature = signatures.rejection(jwt);
    if (badSignature != null) {
      return badSignature;
    }
    JWTClaimsSet claims = jwt.getJWTClaimsSet();
    if (settings.issuer() != null && !settings.issuer().equals(claims.getIssuer())) {
      return TokenRejection.ISSUER;
    }
    if (settings.audience() != null && !claims.getAudience().contains(settings.audience())) {
      return TokenRejection.AUDIENCE;
    }
    Instant now = clock.instant();
    if (!now.isBefore(instant(claims.getExpirationTime(), Instant.MAX))) {
      return TokenRejection.EXPIRED;
    }
    boolean started =
        instant(claims.getNotBeforeTime(), Instant.MIN).isBefore(now.plus(CLOCK_SKEW));
    return started ? null : TokenRejection.NOT_YET_VALID;
  }

  private VerifiedToken read(JWTClaimsSet claimSet) {
    Map<String, Object> claims = claimSet.toJSONObject();
    Identity identity =
        new Identity(
            first(claims, settings.userClaims()), first(claims, List.of(settings.planClaim())));
    return new VerifiedToken(
        identity, ClaimValues.of(claims), instant(claimSet.getExpirationTime(), Instant.MAX));
  }

  private void count(TokenRejection cause) {
    requireNonNull(rejections.get(cause)).increment();
  }

  private static @Nullable String first(Map<String, Object> claims, List<String> names) {
    return names.stream()
        .filter(name -> !(NEVER_LISTS.contains(name) && claims.get(name) instanceof List))
        .flatMap(name -> ClaimValues.of(claims).get(name).stream())
        .findFirst()
        .orElse(null);
  }

  private static Instant instant(@Nullable Date time, Instant ifAbsent) {
    return time == null ? ifAbsent : time.toInstant();
  }
}
