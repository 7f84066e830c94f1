package dev.ratectl.gateway.identity;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.KeyType;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jwt.SignedJWT;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Accepts RSA, ECDSA and EdDSA signatures by the keys of a JWKS. */
final class PublishedKeyCheck implements SignatureCheck {
  private static final Set<JWSAlgorithm> ECDSA =
      Set.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512);

  private static final Map<JWSAlgorithm, Set<Curve>> EDWARDS_CURVES =
      Map.of(
          JWSAlgorithm.EdDSA, Set.of(Curve.Ed25519, Curve.Ed448),
          JWSAlgorithm.Ed25519, Set.of(Curve.Ed25519),
          JWSAlgorithm.Ed448, Set.of(Curve.Ed448));

  /** What precedes the raw key in its X.509 encoding (RFC 8410), which is what the JDK reads. */
  private static final Map<Curve, String> X509_PREFIXES =
      Map.of(Curve.Ed25519, "302a300506032b6570032100", Curve.Ed448, "3043300506032b6571033a00");

  private final JwksCache keys;

  PublishedKeyCheck(JwksCache keys) {
    this.keys = keys;
  }

  @Override
  public @Nullable TokenRejection rejection(SignedJWT token) {
    JWKMatcher matcher = keysFor(token.getHeader());
    if (matcher == null) {
      return TokenRejection.ALGORITHM;
    }
    List<JWK> candidates = keys.select(new JWKSelector(matcher));
    for (JWK key : candidates) {
      if (isSignedBy(token, key)) {
        return null;
      }
    }
    return candidates.isEmpty() ? TokenRejection.UNKNOWN_KEY : TokenRejection.SIGNATURE;
  }

  private static @Nullable JWKMatcher keysFor(JWSHeader header) {
    JWSAlgorithm algorithm = header.getAlgorithm();
    if (JWSAlgorithm.Family.RSA.contains(algorithm) || ECDSA.contains(algorithm)) {
      return JWKMatcher.forJWSHeader(header);
    }
    Set<Curve> curves = EDWARDS_CURVES.get(algorithm);
    // A key may be labelled EdDSA while its tokens name the curve, or the other way round.
    return curves == null
        ? null
        : new JWKMatcher.Builder()
            .keyType(KeyType.OKP)
            .curves(curves)
            .keyID(header.getKeyID())
            .keyUses(KeyUse.SIGNATURE, null)
            .build();
  }

  private static boolean isSignedBy(SignedJWT token, JWK key) {
    if (key instanceof OctetKeyPair edwards) {
      return isSignedByEdwardsKey(token, edwards);
    }
    try {
      return token.verify(
          key instanceof ECKey ec ? new ECDSAVerifier(ec) : new RSASSAVerifier(key.toRSAKey()));
    } catch (JOSEException unusableKey) {
      return false;
    }
  }

  /** Nimbus needs Google Tink for EdDSA, which the JDK has built in. */
  private static boolean isSignedByEdwardsKey(SignedJWT token, OctetKeyPair key) {
    // Like Nimbus, refuse a token with an extension that must be understood.
    Set<String> critical = token.getHeader().getCriticalParams();
    if (critical != null && !critical.isEmpty()) {
      return false;
    }
    HexFormat hex = HexFormat.of();
    byte[] encoded =
        hex.parseHex(X509_PREFIXES.get(key.getCurve()) + hex.formatHex(key.getDecodedX()));
    try {
      Signature signature = Signature.getInstance("EdDSA");
      signature.initVerify(
          KeyFactory.getInstance("EdDSA").generatePublic(new X509EncodedKeySpec(encoded)));
      signature.update(token.getSigningInput());
      return signature.verify(token.getSignature().decode());
    } catch (GeneralSecurityException malformedKeyOrSignature) {
      return false;
    }
  }
}
