package dev.ratectl.shell.framework.output;

import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the values of {@code --rpc-header} and {@code --header}, so that they can be masked. It
 * works on text that has not been parsed, because a header with a typing mistake still holds a key.
 */
public final class HeaderSecrets {
  private static final Pattern OPTION =
      Pattern.compile("(?s)(?i:--rpc[-_]?h\\w*|--he[ad]\\w*)(?:=(.*))?|-H=?(.+)?");

  /** A file's name, or a hash as ratectl prints it. Neither is a secret. */
  private static final Pattern NO_SECRET =
      Pattern.compile("(['\"]?)(?:@[^\\s'\":=]+|[\\w.-]+(?:=|: ?)sha256:\\p{XDigit}{32})\\1");

  /** Without quotes, the shell ends a header at its first space, and the key is a later word. */
  private static final Pattern UNFINISHED =
      Pattern.compile("(?is)[^:]*|.*:\\s*(bearer|basic|token)?");

  /** The option or its variable, and then all up to the next option, in case quotes are missing. */
  private static final Pattern IN_LINE =
      Pattern.compile(
          "(?is)((?:(?:--|RATECTL_)rpc[-_]?h|--he[ad])\\w*+['\"]?[=\\s]\\s*+|(?<![^\\s'\"])(?-i:-H)=?\\s*+)"
              + "((?:'[^']*+'?|\"(?:[^\"\\\\]++|\\\\.?)*+\"?|\\\\.?|[^\\s'\"\\\\]++|(?<=:)\\s++(?=-[^-])|\\s++(?=[^-]))++)");

  /** A header in one pair of quotes, whose name can be kept, and the words that follow it. */
  private static final Pattern QUOTED =
      Pattern.compile("(['\"])((?:[\\w.:-]+=)?[A-Za-z][\\w-]*): [^'\"\\\\]*\\1(\\s.*)?");

  private HeaderSecrets() {}

  /** Registers the headers among the words of a command line. */
  static void registerOptions(SecretMasker secrets, List<String> words) {
    boolean expectsValue = false;
    boolean unquoted = false;
    boolean forNode = false;
    for (String word : words) {
      Matcher option = OPTION.matcher(word);
      String header = expectsValue ? word : null;
      expectsValue = false;
      if (option.matches()) {
        header = option.group(1) != null ? option.group(1) : option.group(2);
        forNode = word.regionMatches(true, 0, "--rpc", 0, 5);
        expectsValue = header == null;
      }
      if (header != null) {
        if (forNode) {
          register(secrets, header);
        } else {
          registerRequestHeader(secrets, header);
        }
        // Only --rpc-header is a global option, which a command's name may follow.
        unquoted = !forNode || UNFINISHED.matcher(header).matches();
      } else if (unquoted && !word.startsWith("-")) {
        secrets.register(word);
      } else {
        unquoted = false;
      }
    }
  }

  /** Registers headers, one on each line. A node may quote only the token of "Bearer TOKEN". */
  public static void register(SecretMasker secrets, String lines) {
    for (String line : lines.lines().toList()) {
      registerValue(secrets, line.replaceFirst("^\\s*(?:\\S+=)?[\\w-]+:\\s+|^[^:]*:", ""));
    }
  }

  /** Registers a value of {@code --header}, whose name ends at a colon or an equals sign. */
  public static void registerRequestHeader(SecretMasker secrets, String header) {
    if (!NO_SECRET.matcher(header).matches()) {
      registerValue(secrets, header.replaceFirst("^[^:=]*[:=]", ""));
    }
  }

  private static void registerValue(SecretMasker secrets, String value) {
    secrets.register(value.strip());
    for (String word : value.split("[\\s,;=:\"]+", -1)) {
      secrets.register(word);
    }
  }

  /** Masks the headers in a line as it was typed, and a key that it repeats, as in a reason. */
  public static String hideIn(String line) {
    SecretMasker repeated = new SecretMasker();
    return repeated.mask(IN_LINE.matcher(line).replaceAll(option -> hide(option, repeated)));
  }

  private static String hide(MatchResult option, SecretMasker repeated) {
    if (NO_SECRET.matcher(option.group(2).strip()).matches()) {
      return Matcher.quoteReplacement(option.group());
    }
    boolean forNode = option.group(1).toLowerCase(Locale.ROOT).contains("rpc");
    if (!forNode) {
      registerRequestHeader(repeated, option.group(2).replace('\'', ' '));
    }
    Matcher quoted = QUOTED.matcher(option.group(2));
    String rest = forNode && quoted.matches() && quoted.group(3) != null ? quoted.group(3) : "";
    String hidden = quoted.matches() ? "'" + quoted.group(2) + ": ***'" : "***";
    return Matcher.quoteReplacement(option.group(1) + hidden + rest);
  }
}
