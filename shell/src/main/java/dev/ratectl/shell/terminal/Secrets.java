package dev.ratectl.shell.terminal;

import java.util.Comparator;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps keys, passwords in URIs and API keys in URLs out of output and history. */
public final class Secrets {
  private static final String MASK = "***";

  /** Anything shorter also occurs in ordinary words, which masking would garble. */
  private static final int SHORTEST_FRAGMENT = 8;

  /** Compiled on first use, which most commands never reach. */
  private static final class Patterns {
    // Greedy, so that a password with a raw @ or / in it is covered whole.
    static final Pattern USER_INFO = Pattern.compile("(?<=://)[^\\s,]*(?=@)");
    static final Pattern QUERY_VALUE = Pattern.compile("(?<=[?&;])([^=&;\\s,]+=)?([^&;\\s,]+)");
    static final Pattern HARMLESS_KEY =
        Pattern.compile(
            "(?i)(replicaSet|authSource|authMechanism|tls|ssl|w|retryWrites|directConnection"
                + "|appName|readPreference|sentinelMasterId|database|verifyPeer|timeout)=");
    static final Pattern HTTP_PATH = Pattern.compile("(?i)(https?://[^/?\\s,]+/)([^?\\s,]+)");
    static final Pattern KEY =
        Pattern.compile("[1-9A-HJ-NP-Za-km-z]{45,}|\\[?\\s*(?:\\d{1,3},\\s*){15,}+\\d{0,3}\\s*]?");
  }

  private final Map<String, String> known =
      new ConcurrentSkipListMap<>(
          Comparator.comparingInt(String::length).reversed().thenComparing(String::compareTo));
  private volatile boolean keyWasTyped;

  /** Text with each URI in it as it may be shown: {@code redis://app:***@cache:6379}. */
  public static String hideInUris(String text) {
    StringJoiner words = new StringJoiner(" ");
    for (String word : text.split(" ", -1)) {
      words.add(word.contains("://") ? hideInUri(word) : word);
    }
    return words.toString();
  }

  private static String hideInUri(String uri) {
    if (uri.indexOf('@') < 0
        && uri.indexOf('?') < 0
        && uri.lastIndexOf('/') <= uri.indexOf("//") + 1) {
      return uri;
    }
    String hidden = hideUserInfo(uri);
    hidden = Patterns.HTTP_PATH.matcher(hidden).replaceAll("$1" + MASK);
    int query = hidden.indexOf('?');
    return query < 0
        ? hidden
        : hidden.substring(0, query)
            + Patterns.QUERY_VALUE.matcher(hidden.substring(query)).replaceAll(Secrets::hideValue);
  }

  /** Anything that looks like a secret key is masked. So is a signature, which looks the same. */
  public static String hideKeys(String text) {
    return Patterns.KEY.matcher(text).replaceAll(MASK);
  }

  /** Takes note of whatever is secret in a word of a command line, or in a setting. */
  public void noteIn(String text) {
    keyWasTyped |= text.length() >= 32 && looksLikeKey(text);
    int scheme = text.indexOf("://");
    if (scheme < 0) {
      return;
    }
    String uri = text.substring(text.lastIndexOf('=', scheme) + 1);
    String hidden = hideInUri(uri);
    if (hidden.equals(uri)) {
      return;
    }
    known.put(uri, hidden);
    for (String fragment : uri.split("[:/@?&=,;]")) {
      if (!hidden.contains(fragment)) {
        note(fragment);
      }
    }
  }

  /** Takes note of a value that is secret as a whole, such as a token. */
  public void note(String secret) {
    if (secret.length() >= SHORTEST_FRAGMENT) {
      known.putIfAbsent(secret, MASK);
    }
  }

  public String mask(String text) {
    String masked = text;
    for (Map.Entry<String, String> secret : known.entrySet()) {
      masked = masked.replace(secret.getKey(), secret.getValue());
    }
    return masked;
  }

  /** As {@link #mask}, for a complaint about input, which may quote a key in the wrong place. */
  public String maskComplaint(String text) {
    String masked = hideUserInfo(mask(text));
    return keyWasTyped ? hideKeys(masked) : masked;
  }

  private static boolean looksLikeKey(String text) {
    return (text.length() >= 45 || text.indexOf(',') >= 0) && Patterns.KEY.matcher(text).find();
  }

  private static String hideUserInfo(String uri) {
    return Patterns.USER_INFO
        .matcher(uri)
        .replaceAll(
            match -> {
              String user = match.group().substring(0, match.group().indexOf(':') + 1);
              return Matcher.quoteReplacement(user + MASK);
            });
  }

  private static String hideValue(MatchResult parameter) {
    String key = parameter.group(1) == null ? "" : parameter.group(1);
    boolean harmless = Patterns.HARMLESS_KEY.matcher(key).matches();
    return Matcher.quoteReplacement(harmless ? parameter.group() : key + MASK);
  }
}
