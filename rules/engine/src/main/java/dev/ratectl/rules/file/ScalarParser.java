package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TypoSuggestions;
import dev.ratectl.rules.text.WrittenRate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * Parses the scalar values of a rule file from their text.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ScalarParser {
  /**
   * Accepts one decimal zero, because MongoDB prints a whole double as 5.0. More zeros are
   * rejected, because 5.000 may mean five thousand.
   */
  private static final Pattern INTEGER = Pattern.compile("([+-]?)0*([0-9]{1,18})(\\.0)?");

  private static final Pattern UNLIMITED =
      Pattern.compile("(?i)unlimited|none|off|\\.?inf(inite|inity)?");
  private static final String HOW_TO_EXEMPT =
      "To leave requests unlimited, match them with a rule that has \"exempt: true\".";

  private static final Pattern METHOD = Pattern.compile("[A-Z][A-Z_-]{0,31}");
  private static final List<String> COMMON_METHODS =
      List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "CONNECT", "TRACE");

  private ScalarParser() {}

  /** Strips spaces from both ends, including the no-break spaces that come with pasted text. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  static List<String> split(String list) {
    return Arrays.stream(list.split(","))
        .map(ScalarParser::trim)
        .filter(s -> !s.isEmpty())
        .toList();
  }

  static long parseInteger(String text) {
    Matcher number = INTEGER.matcher(text);
    if (!number.matches()) {
      throw RulesException.badInput(
          QuotedText.of(text)
              + " is not a whole number. Use only digits, at most 18, such as 1000.");
    }
    return Long.parseLong(number.group(1) + number.group(2));
  }

  public static long parseCount(String what, String text) {
    long count = parseInteger(text);
    if (count < 1) {
      throw RulesException.badInput("a " + what + " of " + count + " is below 1. Give 1 or more.");
    }
    return count;
  }

  /** Parses a rule's limit. Other tools take 0 or -1 to mean "refuse all" or "no limit". */
  static long parseRuleLimit(String text) {
    rejectRate("limit", text);
    if (UNLIMITED.matcher(text).matches()) {
      throw RulesException.badInput(QuotedText.of(text) + " is not a number. " + HOW_TO_EXEMPT);
    }
    long count = parseInteger(text);
    if (count < 1) {
      throw RulesException.badInput(
          "a limit of %s is below 1. To refuse addresses, list them in \"deny\". %s"
              .formatted(count, HOW_TO_EXEMPT));
    }
    return count;
  }

  /** Throws if the key's value has a window too, as {@code 10/minute} does. */
  public static void rejectRate(String key, String text) {
    WrittenRate rate = WrittenRate.find(text).orElse(null);
    if (rate != null) {
      throw RulesException.badInput(
          "%s is a count and a window in one. Write two keys: \"%s: %s\" and \"window: %s\"."
              .formatted(QuotedText.of(text), key, rate.count(), rate.window()));
    }
  }

  public static Window parseWindow(String text) {
    return INTEGER.matcher(text).matches() ? new Window(parseInteger(text)) : Window.parse(text);
  }

  /** Parses the short form of an additional limit, as used on a command line: {@code 1000/1h}. */
  static Limit parseLimit(String text) {
    String[] parts = text.split("/", -1);
    if (parts.length != 2) {
      throw RulesException.badInput(
          QuotedText.of(text) + " is not a limit. Write a count and a window, such as 1000/1h.");
    }
    String period = trim(parts[1]);
    boolean isSeconds = INTEGER.matcher(period).matches();
    return new Limit(
        parseCount("limit", trim(parts[0])),
        parseWindow(isSeconds ? period : Durations.format(Durations.parsePeriod(period))));
  }

  static boolean parseBoolean(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw RulesException.badInput(QuotedText.of(text) + " is neither true nor false.");
    };
  }

  /** Accepts any method name, except a likely typo of a common one, which would never match. */
  static String parseMethod(String text) {
    String method = text.toUpperCase(Locale.ROOT);
    if (COMMON_METHODS.contains(method)) {
      return method;
    }
    String hint =
        List.of("*", "ALL", "ANY").contains(method)
            ? " To match every method, leave \"methods\" out."
            : TypoSuggestions.didYouMean(method, COMMON_METHODS);
    if (!hint.isEmpty() || !METHOD.matcher(method).matches()) {
      throw RulesException.badInput(
          QuotedText.of(text)
              + " is not an HTTP method."
              + (hint.isEmpty() ? " Separate methods with commas, as in GET, POST." : hint));
    }
    return method;
  }
}
