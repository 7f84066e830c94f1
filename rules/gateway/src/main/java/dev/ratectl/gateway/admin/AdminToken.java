package dev.ratectl.gateway.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.identity.IdentityExtractor;
import dev.ratectl.rules.RulesException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.function.ServerRequest;

/**
 * The secret that grants access to the admin port. Only its digest is kept, so the token cannot be
 * logged by accident.
 */
public final class AdminToken {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int LONG_TOKEN_LENGTH = 32;
  private static final int LONG_TOKEN_DISTINCT_CHARS = 10;

  private final byte[] digest;
  private final boolean tooLongToGuess;

  public AdminToken(String text) {
    if (!text.strip().matches("[!-~]+")) {
      throw RulesException.badInput(
          "the admin token must be printable ASCII with no spaces, because it is sent in"
              + " a header. Generate one with `openssl rand -hex 32`.");
    }
    digest = digest(text.strip());
    tooLongToGuess =
        text.strip().length() >= LONG_TOKEN_LENGTH
            && text.strip().chars().distinct().count() >= LONG_TOKEN_DISTINCT_CHARS;
  }

  /** Returns 256 random bits, as text that is safe in a header, a cookie or a URL. */
  public static String generate() {
    byte[] bytes = new byte[32];
    RANDOM.nextBytes(bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /**
   * Compares fixed-length digests in constant time, so the timing reveals nothing about the token.
   */
  public boolean matches(@Nullable String candidate) {
    return candidate != null && MessageDigest.isEqual(digest, digest(candidate.strip()));
  }

  public boolean authenticates(ServerRequest request) {
    return matches(bearerOf(request));
  }

  public static @Nullable String bearerOf(ServerRequest request) {
    return IdentityExtractor.bearerToken(request.servletRequest().getHeader("Authorization"));
  }

  /** Holds for 128 random bits in hex, and for a generated token, but not for a repeated word. */
  public boolean isTooLongToGuess() {
    return tooLongToGuess;
  }

  private static byte[] digest(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
