package dev.ratectl.rules.redis;

import dev.ratectl.rules.RulesException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * Validates the syntax of a Redis URI, without loading any class of the Redis client.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RedisUriSyntax {
  /**
   * Rejects a stray @. It means an unencoded password, part of which would be mistaken for the
   * host.
   */
  private static final Pattern URI_PATTERN =
      Pattern.compile(
          "(?<scheme>rediss?(?<sentinel>-sentinel)?://)(?:[^/?#\\s]*@)?(?<place>[^?#@\\s]+)"
              + "(?:\\?(?<query>[^#@]*))?(?:#[^@]*)?");

  private static final Pattern HOST = Pattern.compile("(?:\\[[^]]+]|[^:]+)(?::[0-9]{1,5})?");

  private RedisUriSyntax() {}

  /** Validates the URI's syntax, and returns the URI. */
  public static String check(String uri) {
    var unused = parts(uri);
    return uri;
  }

  /** Returns the URI without credentials or parameters. */
  static String redact(String uri) {
    Matcher parts = parts(uri);
    return parts.group("scheme") + parts.group("place");
  }

  static Matcher parts(String uri) {
    Matcher parts = URI_PATTERN.matcher(uri);
    if (!parts.matches()) {
      throw malformed();
    }
    for (String host : parts.group("place").split("/", -1)[0].split(",", -1)) {
      if (!HOST.matcher(host).matches()) {
        throw malformed();
      }
    }
    return parts;
  }

  static RulesException malformed() {
    return RulesException.badInput(
        "The Redis URI is not valid. Write redis://HOST:PORT, rediss://HOST:PORT for TLS, or"
            + " redis-sentinel://HOST:PORT#NAME, and percent-encode any password.");
  }
}
