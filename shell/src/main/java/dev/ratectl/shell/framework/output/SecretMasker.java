package dev.ratectl.shell.framework.output;

import dev.ratectl.rules.text.EchoedSecrets;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps keys, passwords in URIs and API keys in URLs out of messages and history.
 *
 * <p>A secret such as {@code admin} may also be the name of a user's rule, so it is masked by its
 * place: inside its URI, and in what a library or a server wrote. Only a secret that could not be a
 * name is masked anywhere in a message. Results never pass through here. One that shows a setting
 * calls {@link #hideInUris}.
 */
public final class SecretMasker {
  private static final String MASK = EchoedSecrets.MASK;

  private static final String URI_PUNCTUATION = "[:/@?&=,;]";

  /** The options whose values are a user's own data, even when they look like a URL. */
  private static final List<String> DATA_OPTIONS =
      List.of(
          "--reason", "--user", "--claim", "--path", "--endpoint", "--identifier", "--jwt-issuer");

  /** Compiled on first use, which most commands never reach. */
  private static final class Patterns {
    // Matches everything up to the next URI or option, to cover a password with an unescaped @ or a
    // space.
    static final Pattern USER_INFO = Pattern.compile("(?<=://)(?:[^\\s:]++|:(?!//)|\\s(?!-))*+");
    // In a Redis or MongoDB URI, the path names a database. In any other URI it may be an API key.
    static final Pattern PATH =
        Pattern.compile(
            "(?i)(\\b(?!redis|valkey|mongo|sentinel|srv)[a-z]+://[^/?\\s,]+/)[^?\\s,'\"]+");
    static final Pattern NO_SCHEME =
        Pattern.compile(
            "(?<=^|[\\s='\"])(?!-|\\S*://)([^\\s='\"]*:\\S*@[\\w.-]+|[\\w.-]+:\\d+[/?]|[\\w-]+\\.[\\w.-]+/?\\?)[^\\s'\"]*");
    static final Pattern QUERY = Pattern.compile("(://[^?\\s]*\\?)([^\\s,'\"]+)");
    static final Pattern PARAMETER = Pattern.compile("([^=&;]+=)?[^&;]+");
    static final Pattern HARMLESS_KEY =
        Pattern.compile(
            "(?i)(replicaSet|authSource|authMechanism|tls|ssl|w|retryWrites|directConnection"
                + "|appName|readPreference|sentinelMasterId|database|verifyPeer|timeout)=");
    static final Pattern ONE_SLASH = Pattern.compile("\\bhttps?:/(?!/)");
    static final Pattern PASSWORD = Pattern.compile("(://[^\\s/:@]*:)[^\\s/]+@");
    static final Pattern DATA_OPTION =
        Pattern.compile(
            "(?<!\\S)(?:"
                + String.join("|", DATA_OPTIONS)
                + ")(?:=|\\s++(?!--))(?:'[^']*+'|\"[^\"]*+\"|[^\\s'\"]++)++");
    // An address has at most 44 characters, so a longer base58 string may be a secret key.
    static final Pattern KEY =
        Pattern.compile("[1-9A-HJ-NP-Za-km-z]{45,}|\\[?(?:\\s*\\d{1,3},){8,}+\\s*\\d{0,3}\\s*]?");
  }

  /** Longest first, so that a secret is masked before a shorter one within it. */
  private final Set<String> secrets =
      new ConcurrentSkipListSet<>(
          // Comparator's own lambdas are not stored in the class-data archive, so they would slow
          // down every start.
          (a, b) -> a.length() != b.length() ? b.length() - a.length() : a.compareTo(b));

  private final Set<String> tokens = new ConcurrentSkipListSet<>();
  private final Map<String, QuotedUri> uris =
      new ConcurrentSkipListMap<>(Collections.reverseOrder());

  /** Masks the secrets of every URI in the text, as in {@code redis://app:***@cache:6379}. */
  public static String hideInUris(String text) {
    int colon = text.indexOf(':');
    boolean hasPath = colon >= 0 && text.indexOf('/', colon + 3) >= 0;
    if (!hasPath && text.indexOf('@') < 0 && text.indexOf('?') < 0) {
      return text;
    }
    // A URL that was given in place of a file's name has lost a slash.
    String urls = text.contains(":/") ? Patterns.ONE_SLASH.matcher(text).replaceAll("$0/") : text;
    return Patterns.NO_SCHEME.matcher(hideAfterSchemes(urls)).replaceAll(SecretMasker::hideAsIfUri);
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

  /** As {@link #hideInUris}, but a reason, a user id or an endpoint loses only a URI's password. */
  public static String hideInCommandLine(String line) {
    StringBuilder hidden = new StringBuilder();
    int copied = 0;
    for (Matcher data = Patterns.DATA_OPTION.matcher(line); data.find(); copied = data.end()) {
      hidden.append(hideInUris(line.substring(copied, data.start())));
      hidden.append(hidePasswords(data.group()));
    }
    return hidden.append(hideInUris(line.substring(copied))).toString();
  }

  private static String hidePasswords(String text) {
    return text.indexOf('@') < 0
        ? text
        : Patterns.PASSWORD.matcher(text).replaceAll("$1" + MASK + "@");
  }

  /** Masks anything that looks like a secret key. That includes signatures, which look the same. */
  public static String hideKeys(String text) {
    return Patterns.KEY.matcher(text).replaceAll(SecretMasker::hideKey);
  }

  /** A key in base58 has letters of both cases, unlike a long name or a hexadecimal user id. */
  private static String hideKey(MatchResult found) {
    String text = found.group();
    boolean oneCase =
        text.equals(text.toLowerCase(Locale.ROOT)) || text.equals(text.toUpperCase(Locale.ROOT));
    return oneCase && text.indexOf(',') < 0 ? text : MASK;
  }

  /** Registers the secrets in a command line, which need not be a valid one. */
  public void registerCommandLine(List<String> words) {
    String previous = "";
    for (String word : words) {
      int equals = word.indexOf('=');
      String option = word.startsWith("--") ? word.substring(0, Math.max(equals, 0)) : previous;
      if (!DATA_OPTIONS.contains(option) || !hidePasswords(word).equals(word)) {
        registerSecretsIn(word);
      }
      if (option.equals("--webhook")) {
        registerWebhook(word.startsWith("--") ? word.substring(equals + 1) : word);
      }
      if (word.startsWith("--rpc") || word.startsWith("--he") || word.startsWith("-H")) {
        HeaderSecrets.registerOptions(this, words);
      }
      previous = word;
    }
  }

  /** Registers the secrets in a command-line word or a setting, so that messages mask them. */
  public void registerSecretsIn(String text) {
    String hidden = hideInUris(text);
    if (hidden.equals(text)) {
      return;
    }
    uris.put(text, QuotedUri.of(text, hidden));
    List<String> shown = List.of(hidden.split(URI_PUNCTUATION));
    for (String fragment : text.split(URI_PUNCTUATION)) {
      if (!shown.contains(fragment)) {
        secrets.addAll(EchoedSecrets.spellings(fragment));
      }
    }
    String[] listed = text.split(",\\s*(?=\\w+://)");
    for (int i = 0; listed.length > 1 && i < listed.length; i++) {
      registerSecretsIn(listed[i]);
    }
  }

  /** Any part of a webhook's URL may be its token. Its scheme would match other URLs too. */
  public void registerWebhook(String url) {
    String rest = url.replaceFirst("^\\w+://", "");
    if (!rest.isEmpty()) {
      register(rest);
    }
  }

  /** Registers a value that is entirely secret, such as a token. */
  public void register(String secret) {
    secrets.add(secret);
    tokens.add(secret);
  }

  /**
   * Masks a token that an error quotes as a stray word of the command line, as after missing
   * quotes. Such a word is not data, so it is masked even if it could be a name.
   */
  public String maskStrayTokens(String parseError) {
    String masked = parseError;
    for (String token : tokens) {
      if (!token.isEmpty()) {
        masked = masked.replaceAll("(?<=[\" ])" + Pattern.quote(token) + "(?=\"\\.)", MASK);
      }
    }
    return masked;
  }

  /** Masks one of ratectl's own messages, which may quote a command line or a user's data. */
  public String mask(String message) {
    String masked = message;
    // In reverse order, a URI comes before a shorter one that it starts with.
    for (QuotedUri uri : uris.values()) {
      masked = uri.hideIn(masked);
    }
    for (String secret : secrets) {
      String hidden = EchoedSecrets.hide(masked, secret);
      if (!hidden.equals(masked) && !EchoedSecrets.couldBeName(secret)) {
        masked = hidden;
      }
    }
    return hidePasswords(masked);
  }

  /** Like {@link #mask}, for an error about invalid input, which may quote a secret key. */
  public String maskInputError(String message) {
    return hideKeys(mask(message));
  }

  /**
   * Masks every secret in those parts of the text that describe a library's exceptions: the failure
   * itself, its causes, and those that it suppressed.
   */
  public String maskLibraryMessages(String text, Throwable failure) {
    String masked = text;
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Deque<Throwable> rest = new ArrayDeque<>(List.of(failure)); !rest.isEmpty(); ) {
      Throwable next = rest.remove();
      if (!seen.add(next)) {
        continue;
      }
      String message = next.getMessage();
      String type = next.getClass().getName();
      boolean namesFile =
          next instanceof FileSystemException || next instanceof UncheckedIOException;
      if (message != null && !namesFile && !type.startsWith("dev.ratectl.")) {
        masked = masked.replace(next.toString(), type + ": " + maskEverySecret(message));
      }
      rest.addAll(List.of(next.getSuppressed()));
      Optional.ofNullable(next.getCause()).ifPresent(rest::add);
    }
    return masked;
  }

  private String maskEverySecret(String text) {
    String masked = hideInUris(mask(text));
    for (String secret : secrets) {
      masked = EchoedSecrets.hide(masked, secret);
    }
    return masked;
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
