package dev.ratectl.gateway.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.proc.SingleKeyJWSKeySelector;
import dev.ratectl.rules.RulesException;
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

  private JwtKeySelectors() {}

  static JWSKeySelector<SecurityContext> forSharedSecret(JwtSettings.SharedSecret secret) {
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

  static JWSKeySelector<SecurityContext> forJwks(JWKSource<SecurityContext> source) {
    Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
    algorithms.addAll(Set.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512));
    return new JWSVerificationKeySelector<>(algorithms, source);
  }
}
