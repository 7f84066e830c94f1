package dev.ratectl.rules.redis;

import dev.ratectl.rules.RulesException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The shape of a Redis URI. Checking it loads no class of the Redis client. */
public final class RedisUriText {
  /** A stray @ means a password that was not encoded, and part of it would pass for the host. */
  private static final Pattern FORM =
      Pattern.compile(
          "(?<scheme>rediss?(?<sentinel>-sentinel)?://)(?:[^/?#\\s]*@)?(?<place>[^?#@\\s]+)"
              + "(?:\\?(?<query>[^#@]*))?(?:#[^@]*)?");

  private static final Pattern HOST = Pattern.compile("(?:\\[[^]]+]|[^:]+)(?::[0-9]{1,5})?");

  private RedisUriText() {}

  /** Returns the URI, if it has the shape of one. */
  public static String check(String uri) {
    var unused = parts(uri);
    return uri;
  }

  /** The URI without credentials or parameters. */
  static String shown(String uri) {
    Matcher parts = parts(uri);
    return parts.group("scheme") + parts.group("place");
  }

  static Matcher parts(String uri) {
    Matcher parts = FORM.matcher(uri);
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
