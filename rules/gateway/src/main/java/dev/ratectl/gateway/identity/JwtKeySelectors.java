package dev.ratectl.gateway.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.proc.SingleKeyJWSKeySelector;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.ResourceRetriever;
import dev.ratectl.rules.RulesException;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import javax.crypto.spec.SecretKeySpec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the selector that picks the key for a JWT. The allowed algorithms come from the settings,
 * never from the token.
 */
final class JwtKeySelectors {
  private static final Logger LOG = LoggerFactory.getLogger(JwtKeySelectors.class);
  private static final int MIN_KEY_BYTES = 32;
  private static final int FETCH_TIMEOUT_MILLIS = 2_000;
  private static final int MAX_JWKS_BYTES = 256 * 1024;
  private static final Duration CACHE_TTL = Duration.ofMinutes(5);
  private static final Duration OUTAGE_CACHE_TTL = Duration.ofHours(24);

  private JwtKeySelectors() {}

  static JWSKeySelector<SecurityContext> of(JwtSettings.KeySource keys) {
    return keys instanceof JwtSettings.SharedSecret secret
        ? forSharedSecret(secret)
        : forJwks((JwtSettings.Jwks) keys);
  }

  private static JWSKeySelector<SecurityContext> forSharedSecret(JwtSettings.SharedSecret secret) {
    byte[] key = secret.text().getBytes(UTF_8);
    if (key.length == 0) {
      throw RulesException.badInput(
          "the JWT secret is empty. Set it to the secret that signs the tokens.");
    }
    if (key.length < MIN_KEY_BYTES) {
      LOG.warn("The JWT secret is shorter than 32 bytes, so it may be guessed. Use a longer one.");
      // Nimbus rejects a short key. HMAC pads a short key with zeros anyway, so the padded key is
      // equivalent.
      key = Arrays.copyOf(key, MIN_KEY_BYTES);
    }
    return new SingleKeyJWSKeySelector<>(JWSAlgorithm.HS256, new SecretKeySpec(key, "HmacSHA256"));
  }

  /** Nimbus fetches the keys at most twice in 30 s, however many unknown key ids it receives. */
  private static JWSKeySelector<SecurityContext> forJwks(JwtSettings.Jwks jwks) {
    JWKSource<SecurityContext> source =
        JWKSourceBuilder.<SecurityContext>create(url(jwks), loggingRetriever(jwks))
            .cache(CACHE_TTL.toMillis(), 2L * FETCH_TIMEOUT_MILLIS)
            .refreshAheadCache(false)
            .outageTolerant(OUTAGE_CACHE_TTL.toMillis())
            .build();
    Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
    algorithms.addAll(Set.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512));
    return new JWSVerificationKeySelector<>(algorithms, source);
  }

  private static ResourceRetriever loggingRetriever(JwtSettings.Jwks jwks) {
    var retriever =
        new DefaultResourceRetriever(FETCH_TIMEOUT_MILLIS, FETCH_TIMEOUT_MILLIS, MAX_JWKS_BYTES);
    return url -> {
      try {
        return retriever.retrieveResource(url);
      } catch (IOException e) {
        // The exception's message may repeat the whole URL.
        LOG.warn(
            "Cannot fetch {} ({}). A token whose key is not known yet counts as anonymous.",
            jwks,
            e.getClass().getSimpleName());
        throw e;
      }
    };
  }

  private static URL url(JwtSettings.Jwks jwks) {
    String problem = "the JWKS URL is not an HTTP or HTTPS URL. Write it as https://HOST/PATH.";
    String scheme = jwks.url().getScheme();
    if (jwks.url().getHost() == null || !("https".equals(scheme) || "http".equals(scheme))) {
      throw RulesException.badInput(problem);
    }
    try {
      return jwks.url().toURL();
    } catch (MalformedURLException e) {
      throw RulesException.badInput(problem);
    }
  }
}
