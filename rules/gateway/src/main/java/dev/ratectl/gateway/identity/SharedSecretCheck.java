package dev.ratectl.gateway.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.SignedJWT;
import dev.ratectl.rules.RulesException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts HS256 with one secret. */
final class SharedSecretCheck implements SignatureCheck {
  private static final Logger LOG = LoggerFactory.getLogger(SharedSecretCheck.class);
  private static final int MIN_KEY_BYTES = 32;

  private final byte[] key;

  SharedSecretCheck(JwtSettings.SharedSecret secret) {
    byte[] bytes = secret.text().getBytes(UTF_8);
    if (bytes.length == 0) {
      throw RulesException.badInput(
          "the JWT secret is empty. Set it to the secret that signs the tokens.");
    }
    if (bytes.length < MIN_KEY_BYTES) {
      LOG.warn("The JWT secret is shorter than 32 bytes, so it may be guessed. Use a longer one.");
    }
    // Nimbus rejects a short key. HMAC pads a short key with zeros anyway, so the padded key is
    // equivalent.
    key = Arrays.copyOf(bytes, Math.max(bytes.length, MIN_KEY_BYTES));
  }

  @Override
  public @Nullable TokenRejection rejection(SignedJWT token) throws JOSEException {
    if (!token.getHeader().getAlgorithm().equals(JWSAlgorithm.HS256)) {
      return TokenRejection.ALGORITHM;
    }
    return token.verify(new MACVerifier(key)) ? null : TokenRejection.SIGNATURE;
  }
}
