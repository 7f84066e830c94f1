package dev.ratectl.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.Locale;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs JWTs with the JDK alone, so that the verifier is not checked against its own library. */
public final class TestJwts {
  public static final String SECRET =
      "a secret that is long enough for any HMAC, even that of SHA-512!";

  private TestJwts() {}

  /** The claims may be written with single quotes. */
  public static String signed(String claims) {
    return signed("HS256", SECRET.getBytes(UTF_8), claims);
  }

  /** Like {@link #signed(String)}, with this {@code typ} in the header. */
  public static String typed(String type, String claims) {
    return withSignature("HS256", SECRET.getBytes(UTF_8), signingInput("HS256", type, claims));
  }

  public static String signed(String algorithm, byte[] key, String claims) {
    return withSignature(algorithm, key, signingInput(algorithm, claims));
  }

  private static String withSignature(String algorithm, byte[] key, String content) {
    try {
      Mac mac = Mac.getInstance(algorithm.toUpperCase(Locale.ROOT).replace("HS", "HmacSHA"));
      mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
      return content + "." + encode(mac.doFinal(content.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  /** The part that a signature covers. */
  public static String signingInput(String algorithm, String claims) {
    return signingInput(algorithm, "JWT", claims);
  }

  private static String signingInput(String algorithm, String type, String claims) {
    return encode(("{\"alg\":\"" + algorithm + "\",\"typ\":\"" + type + "\"}").getBytes(UTF_8))
        + "."
        + encode(claims.replace('\'', '"').getBytes(UTF_8));
  }

  public static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
