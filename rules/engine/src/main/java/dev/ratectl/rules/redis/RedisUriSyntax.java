package dev.ratectl.rules.redis;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.RulesException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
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
          "(?<scheme>(?:redis|valkey)s?(?<sentinel>-sentinel)?://)(?:[^/?#\\s]*@)?(?<place>[^?#@\\s]+)"
              + "(?:\\?(?<query>[^#@]*))?(?:#[^@]*)?");

  private static final Pattern HOST = Pattern.compile("(?:\\[[^]]+]|[^:]+)(?::[0-9]{1,5})?");

  static final String SENTINEL_USERNAME = "sentinelUsername";
  static final String SENTINEL_PASSWORD = "sentinelPassword";

  /** Any other character could end the value early, for the parser or for what masks it. */
  private static final Pattern ENCODED_VALUE =
      Pattern.compile("(?:[\\w.~!$*+=/-]|%\\p{XDigit}{2})++");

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
    checkSentinelLogin(parts);
    return parts;
  }

  /** Returns the URI's parameters, with their values still percent-encoded. */
  static Map<String, String> parameters(Matcher parts) {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String parameter : requireNonNullElse(parts.group("query"), "").split("&", -1)) {
      String[] pair = parameter.split("=", 2);
      if (pair.length == 2) {
        parameters.put(pair[0], pair[1]);
      }
    }
    return parameters;
  }

  private static void checkSentinelLogin(Matcher parts) {
    Map<String, String> login = parameters(parts);
    login.keySet().retainAll(Set.of(SENTINEL_USERNAME, SENTINEL_PASSWORD));
    if (login.isEmpty()) {
      return;
    }
    if (parts.group("sentinel") == null || !login.containsKey(SENTINEL_PASSWORD)) {
      throw RulesException.badInput(
          "A login for Sentinel needs a URI that starts with redis-sentinel, and the parameter"
              + " sentinelPassword. Add the one that is missing.");
    }
    if (!login.values().stream().allMatch(ENCODED_VALUE.asMatchPredicate())) {
      throw RulesException.badInput(
          "The Redis URI's sentinelPassword or sentinelUsername is empty or has a special"
              + " character. Percent-encode it, such as %2C for a comma.");
    }
  }

  static RulesException malformed() {
    return RulesException.badInput(
        "The Redis URI is not valid. Write redis://HOST:PORT, rediss://HOST:PORT for TLS, or"
            + " redis-sentinel://HOST:PORT#NAME, and percent-encode any password."
            + " The scheme may say valkey in place of redis.");
  }
}
