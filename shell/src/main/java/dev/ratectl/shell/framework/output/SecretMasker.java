package dev.ratectl.shell.framework.output;

import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps keys, passwords in URIs and API keys in URLs out of output and history. */
public final class SecretMasker {
  private static final String MASK = "***";

  /** A shorter secret could also occur in ordinary words, which masking would garble. */
  private static final int MIN_SECRET_LENGTH = 8;

  /** Compiled on first use, which most commands never reach. */
  private static final class Patterns {
    // Matches everything up to the next URI or option, to cover a password with an unescaped @ or a
    // space.
    static final Pattern USER_INFO = Pattern.compile("(?<=://)(?:[^\\s:]++|:(?!//)|\\s(?!-))*+");
    // In a Redis or MongoDB URI, the path names a database. In any other URI it may be an API key.
    static final Pattern PATH =
        Pattern.compile("(?i)(\\b(?!redis|mongo|sentinel|srv)[a-z]+://[^/?\\s,]+/)[^?\\s,'\"]+");
    static final Pattern NO_SCHEME =
        Pattern.compile(
            "(?<=^|[\\s='\"])(?!-|\\S*://)([^\\s='\"]*:\\S*@[\\w.-]+|[\\w.-]+:\\d+[/?]|[\\w-]+\\.[\\w.-]+/?\\?)[^\\s'\"]*");
    static final Pattern QUERY = Pattern.compile("(://[^?\\s]*\\?)([^\\s,'\"]+)");
    static final Pattern PARAMETER = Pattern.compile("([^=&;]+=)?[^&;]+");
    static final Pattern HARMLESS_KEY =
        Pattern.compile(
            "(?i)(replicaSet|authSource|authMechanism|tls|ssl|w|retryWrites|directConnection"
                + "|appName|readPreference|sentinelMasterId|database|verifyPeer|timeout)=");
    // An address has at most 44 characters, so a longer base58 string may be a secret key.
    static final Pattern KEY =
        Pattern.compile("[1-9A-HJ-NP-Za-km-z]{45,}|\\[?(?:\\s*\\d{1,3},){8,}+\\s*\\d{0,3}\\s*]?");
  }

  /** Longest first, so that a URI is replaced before the password within it. */
  private final Map<String, String> known =
      new ConcurrentSkipListMap<>(
          // Comparator's own lambdas are not stored in the class-data archive, so they would slow
          // down every start.
          (a, b) -> a.length() != b.length() ? b.length() - a.length() : a.compareTo(b));

  /** Masks the secrets of every URI in the text, as in {@code redis://app:***@cache:6379}. */
  public static String hideInUris(String text) {
    int colon = text.indexOf(':');
    boolean hasPath = colon >= 0 && text.indexOf('/', colon + 3) >= 0;
    if (!hasPath && text.indexOf('@') < 0 && text.indexOf('?') < 0) {
      return text;
    }
    return Patterns.NO_SCHEME.matcher(hideAfterSchemes(text)).replaceAll(SecretMasker::hideAsIfUri);
  }

  private static String hideAsIfUri(MatchResult word) {
    String scheme = "http://";
    return Matcher.quoteReplacement(
        hideAfterSchemes(scheme + word.group()).substring(scheme.length()));
  }

  private static String hideAfterSchemes(String text) {
    String hidden = Patterns.USER_INFO.matcher(text).replaceAll(SecretMasker::hideUserInfo);
    hidden = Patterns.PATH.matcher(hidden).replaceAll("$1" + MASK);
    return Patterns.QUERY.matcher(hidden).replaceAll(SecretMasker::hideQuery);
  }

  /** Masks anything that looks like a secret key. That includes signatures, which look the same. */
  public static String hideKeys(String text) {
    return Patterns.KEY.matcher(text).replaceAll(MASK);
  }

  /** Registers the secrets in a command-line word or a setting, so that later output masks them. */
  public void registerSecretsIn(String text) {
    String hidden = hideInUris(text);
    if (hidden.equals(text)) {
      return;
    }
    int start = text.startsWith("--") && hidden.startsWith("--") ? hidden.indexOf('=') + 1 : 0;
    known.put(text.substring(start), hidden.substring(start));
    for (String fragment : text.split("[:/@?&=,;]")) {
      if (!hidden.contains(fragment)) {
        register(fragment);
      }
    }
  }

  /** Registers a value that is entirely secret, such as a token. */
  public void register(String secret) {
    if (secret.length() >= MIN_SECRET_LENGTH) {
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

  /**
   * Like {@link #mask}, for an error about invalid input, which may quote only part of a secret.
   */
  public String maskInputError(String text) {
    return hideKeys(known.isEmpty() ? text : hideInUris(mask(text)));
  }

  private static String hideUserInfo(MatchResult afterScheme) {
    String text = afterScheme.group();
    int at = text.lastIndexOf('@');
    int colon = text.indexOf(':');
    String user = colon < at ? text.substring(0, colon + 1) : "";
    return Matcher.quoteReplacement(at < 0 ? text : user + MASK + text.substring(at));
  }

  private static String hideQuery(MatchResult uri) {
    String query = Patterns.PARAMETER.matcher(uri.group(2)).replaceAll(SecretMasker::hideParameter);
    return Matcher.quoteReplacement(uri.group(1) + query);
  }

  private static String hideParameter(MatchResult parameter) {
    String key = parameter.group(1) == null ? "" : parameter.group(1);
    boolean harmless = Patterns.HARMLESS_KEY.matcher(key).matches();
    return Matcher.quoteReplacement(harmless ? parameter.group() : key + MASK);
  }
}
