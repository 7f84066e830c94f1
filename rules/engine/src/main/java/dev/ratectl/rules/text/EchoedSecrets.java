package dev.ratectl.rules.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;
import java.util.regex.Pattern;

/** Finds a secret in text that a server or a library wrote, which may repeat what it was given. */
public final class EchoedSecrets {
  public static final String MASK = "***";

  /** Even a random secret that is shorter than this could occur in other text. */
  private static final int MIN_DISTINCT_LENGTH = 8;

  /** A server may cut its quotation short. This much of a secret is enough to recognise it. */
  private static final int RECOGNISABLE_LENGTH = 16;

  private static final Pattern NAME_SEPARATOR = Pattern.compile("[-_./]");
  private static final Pattern NAME_PART =
      Pattern.compile("(?:[A-Z]?[a-z]++(?:[A-Z][a-z]{2,}+)*+|[A-Z]*+)\\d{0,4}");

  private EchoedSecrets() {}

  /**
   * Whether a user could have given the same text to a rule, a path or a caller. That is true of
   * {@code admin} and {@code billing-v2}, and false of a generated password or API key.
   */
  public static boolean couldBeName(String secret) {
    return secret.length() < MIN_DISTINCT_LENGTH
        || NAME_SEPARATOR.splitAsStream(secret).allMatch(NAME_PART.asMatchPredicate());
  }

  /** A part of a URI as it was typed, and as a server receives it. */
  public static List<String> spellings(String encoded) {
    try {
      return List.of(encoded, URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8));
    } catch (IllegalArgumentException notEncoded) {
      return List.of(encoded);
    }
  }

  /** Masks the secret. One that could be a name is masked only where it is a whole word. */
  public static String hide(String text, String secret) {
    if (secret.isEmpty()) {
      return text;
    }
    String head = secret.substring(0, Math.min(secret.length(), RECOGNISABLE_LENGTH));
    StringBuilder hidden = new StringBuilder();
    int copied = 0;
    for (int start = text.indexOf(head); start >= 0; ) {
      int end = start + head.length();
      while (end < text.length()
          && end - start < secret.length()
          && text.charAt(end) == secret.charAt(end - start)) {
        end++;
      }
      if (!couldBeName(secret) || (!isInWord(text, start - 1) && !isInWord(text, end))) {
        hidden.append(text, copied, start).append(MASK);
        copied = end;
      }
      start = text.indexOf(head, Math.max(copied, start + 1));
    }
    return hidden.append(text, copied, text.length()).toString();
  }

  private static boolean isInWord(String text, int index) {
    return index >= 0
        && index < text.length()
        && (Character.isLetterOrDigit(text.charAt(index)) || text.charAt(index) == '-');
  }
}
