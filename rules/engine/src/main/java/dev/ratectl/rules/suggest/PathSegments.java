package dev.ratectl.rules.suggest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.model.PathPattern;
import java.net.URLEncoder;
import java.util.List;
import java.util.regex.Pattern;

/** Recognises what the segments of a normalised path stand for. */
final class PathSegments {
  /** With {@link PathTree#MAX_DEPTH}, this keeps a pattern within the length of an endpoint. */
  private static final int MAX_LITERAL_LENGTH = 100;

  /** Letters and digits of any script, and punctuation that has no meaning in a pattern. */
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{M}\\p{Nd}._~-]+");

  private static final Pattern ID =
      Pattern.compile(
          "(?:[0-9][0-9._t-]*z?" // a number, a date or a version
              + "|(?:[a-z]+[_-])?[0-9]{4,}" // a number with a prefix, such as inv-20391
              + "|(?:[a-z]+[_-])?(?=[a-f-]*[0-9])[0-9a-f-]{7,}" // a UUID or a hash
              + "|(?=(?:[a-z_]*[0-9]){2})[a-z0-9_]{16,}" // a random token
              + ")(?:\\.[a-z0-9]+)?");

  private static final Pattern STATIC_FILE =
      Pattern.compile(
          "robots\\.txt|.*\\.(?:css|m?js|map|png|jpe?g|gif|svg|ico|webp|avif|woff2?|[ot]tf|eot)");

  private static final Pattern SIGN_IN_PAGE =
      Pattern.compile("(?:.*[._-])?(?:log|sign)[_-]?[io]n(?:[._-].*)?");

  private static final Pattern CREDENTIAL_WORD =
      Pattern.compile(
          "(?:.*[._-])?(?:sessions?|o?auth2?|authenticate|token|password|sign[_-]?up|register"
              + "|t?otp|2fa|mfa|xmlrpc)(?:[._-].*)?");

  /** These sit beside sign-in, but take no password or code that could be guessed. */
  private static final Pattern SIGN_OUT_OR_REFRESH =
      Pattern.compile(".*(?:(?:log|sign)[_-]?(?:out|off)|refresh).*");

  private PathSegments() {}

  /**
   * Returns the segment as a pattern spells it. An id becomes {@code *}, and so does any text that
   * is not plain. What remains is percent-encoded ASCII, which is safe in a file and on a terminal.
   */
  static String generalise(String segment) {
    if (segment.length() > MAX_LITERAL_LENGTH
        || !PLAIN.matcher(segment).matches()
        || ID.matcher(segment).matches()) {
      return PathPattern.ONE;
    }
    String encoded = URLEncoder.encode(segment, UTF_8).replace("%7E", "~");
    return encoded.length() > MAX_LITERAL_LENGTH ? PathPattern.ONE : encoded;
  }

  /** Returns whether a path names an image, a script, a style sheet or a font. */
  static boolean isStaticFile(List<String> path) {
    return endsWith(path, STATIC_FILE);
  }

  /** Returns whether a path ends in a name such as {@code login} or {@code sign_in}. */
  static boolean isSignInPage(List<String> path) {
    return endsWith(path, SIGN_IN_PAGE);
  }

  /**
   * Returns whether a form sent to this path probably holds a password or a code, as with {@code
   * /session} and {@code /password/reset}, but not {@code /sessions/42/messages}.
   */
  static boolean takesCredentials(List<String> path) {
    if (path.isEmpty() || endsWith(path, SIGN_OUT_OR_REFRESH)) {
      return false;
    }
    List<String> parent = path.subList(0, path.size() - 1);
    return endsWithCredentialWord(path)
        || (endsWithCredentialWord(parent) && !path.get(parent.size()).equals(PathPattern.ONE));
  }

  private static boolean endsWithCredentialWord(List<String> path) {
    return endsWith(path, SIGN_IN_PAGE) || endsWith(path, CREDENTIAL_WORD);
  }

  private static boolean endsWith(List<String> path, Pattern lastSegment) {
    return !path.isEmpty() && lastSegment.matcher(path.get(path.size() - 1)).matches();
  }
}
