package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.text.Quoted;
import dev.ratectl.rules.text.Suggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the scalar values of a rule file from their text. */
final class Values {
  /**
   * Accepts one decimal zero, because MongoDB prints a whole double as 5.0. More zeros are
   * rejected, because 5.000 may mean five thousand.
   */
  private static final Pattern WHOLE = Pattern.compile("([+-]?)0*([0-9]{1,18})(\\.0)?");

  private static final Pattern METHOD = Pattern.compile("[A-Z][A-Z_-]{0,31}");
  private static final List<String> COMMON_METHODS =
      List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "CONNECT", "TRACE");

  private Values() {}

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
    return Arrays.stream(list.split(",")).map(Values::trim).filter(s -> !s.isEmpty()).toList();
  }

  static long whole(String text) {
    Matcher number = WHOLE.matcher(text);
    if (!number.matches()) {
      throw RulesException.badInput(
          Quoted.of(text) + " is not a whole number. Use only digits, at most 18, such as 1000.");
    }
    return Long.parseLong(number.group(1) + number.group(2));
  }

  static long count(String what, String text) {
    long count = whole(text);
    if (count < 1) {
      throw RulesException.badInput("a " + what + " of " + count + " is below 1. Give 1 or more.");
    }
    return count;
  }

  static Window window(String text) {
    return WHOLE.matcher(text).matches() ? new Window(whole(text)) : Window.parse(text);
  }

  /** Parses the short form of an additional limit, as used on a command line: {@code 1000/1h}. */
  static Limit limit(String text) {
    String[] parts = text.split("/", -1);
    if (parts.length != 2) {
      throw RulesException.badInput(
          Quoted.of(text) + " is not a limit. Write a count and a window, such as 1000/1h.");
    }
    return new Limit(count("limit", trim(parts[0])), window(trim(parts[1])));
  }

  static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw RulesException.badInput(Quoted.of(text) + " is neither true nor false.");
    };
  }

  /** Accepts any method name, except a likely typo of a common one, which would never match. */
  static String method(String text) {
    String method = text.toUpperCase(Locale.ROOT);
    if (COMMON_METHODS.contains(method)) {
      return method;
    }
    String hint =
        List.of("*", "ALL", "ANY").contains(method)
            ? " To match every method, leave \"methods\" out."
            : Suggestions.didYouMean(method, COMMON_METHODS);
    if (!hint.isEmpty() || !METHOD.matcher(method).matches()) {
      throw RulesException.badInput(
          Quoted.of(text)
              + " is not an HTTP method."
              + (hint.isEmpty() ? " Separate methods with commas, as in GET, POST." : hint));
    }
    return method;
  }
}
