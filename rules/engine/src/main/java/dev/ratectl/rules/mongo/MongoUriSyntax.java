package dev.ratectl.rules.mongo;

import dev.ratectl.rules.RulesException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * Validates the syntax of a MongoDB connection string, without loading any driver class.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class MongoUriSyntax {
  /**
   * Rejects a URI whose only @ is after the ?, because part of an unencoded password would then be
   * mistaken for the host.
   */
  private static final Pattern URI_PATTERN =
      Pattern.compile("(mongodb(?:\\+srv)?://)(?:[^/?]*@|(?!.*@))([^?@]+)(?:\\?.*)?");

  private MongoUriSyntax() {}

  /** Validates the URI's syntax, and returns the URI. */
  public static String check(String uri) {
    var unused = redact(uri);
    return uri;
  }

  /** Returns the URI without credentials or options. */
  static String redact(String uri) {
    Matcher parts = URI_PATTERN.matcher(uri);
    if (!parts.matches()) {
      throw malformed();
    }
    return parts.group(1) + parts.group(2);
  }

  static RulesException malformed() {
    return RulesException.badInput(
        "The MongoDB URI is not valid. Write mongodb://HOST:PORT/DATABASE or"
            + " mongodb+srv://HOST/DATABASE, and percent-encode any password.");
  }
}
