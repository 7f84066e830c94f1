package dev.ratectl.shell.framework.spec;

import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.TypoSuggestions;
import dev.ratectl.rules.text.WrittenRate;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * The type of an option's value: how it is parsed, and which completions it has.
 *
 * @param parser throws IllegalArgumentException or a library's exception for invalid text. It must
 *     not access files or servers, because a whole script is parsed before its first line runs.
 * @param isDuration whether a value such as {@code 1M} earns a warning that it is not a month
 */
public record ValueType<T>(
    Function<String, T> parser, List<String> choices, CompletionSource source, boolean isDuration) {

  /** Where further completions come from. */
  public enum CompletionSource {
    NONE,
    FILES,
    PROFILES,
    RULES,
    WALLETS
  }

  public static final ValueType<String> TEXT = of(Function.identity());
  public static final ValueType<Boolean> BOOLEAN =
      of(ValueType::parseBoolean).withChoices("true", "false");

  /** A path, with {@code ~/} expanded as a shell would do. {@code -} is left unchanged. */
  public static final ValueType<Path> FILE =
      of(ValueType::parsePath).completedFrom(CompletionSource.FILES);

  /** A positive duration, such as 90, 250ms, 5m or 1h30m. */
  public static final ValueType<Duration> DURATION =
      duration(text -> requirePositive(text, Durations.parse(text)));

  public static <T> ValueType<T> of(Function<String, T> parser) {
    return new ValueType<>(parser, List.of(), CompletionSource.NONE, false);
  }

  /** Any type that is written as a duration. */
  public static <T> ValueType<T> duration(Function<String, T> parser) {
    return new ValueType<>(parser, List.of(), CompletionSource.NONE, true);
  }

  /** Like {@link #DURATION}, but a unit may stand alone, as in {@code minute}. */
  public static ValueType<Duration> window() {
    return duration(text -> requirePositive(text, Durations.parseWindow(text)));
  }

  /** A decimal integer in an inclusive range. */
  public static ValueType<Long> number(long min, long max) {
    return of(
        text -> {
          if (!text.matches("[-+]?[0-9]{1,40}")) {
            throw new IllegalArgumentException("\"" + text + "\" is not a whole number.");
          }
          BigInteger number = new BigInteger(text);
          if (number.bitLength() > 63 || number.longValue() < min || number.longValue() > max) {
            throw new IllegalArgumentException(
                text + " is out of range. Use " + min + " to " + max + ".");
          }
          return number.longValue();
        });
  }

  /** One of an enum's constants, written in lower case. Letter case and dashes do not matter. */
  public static <E extends Enum<E>> ValueType<E> choice(Class<E> type) {
    E[] constants = type.getEnumConstants();
    List<String> names = new ArrayList<>();
    for (E constant : constants) {
      names.add(constant.name().toLowerCase(Locale.ROOT));
    }
    Function<String, E> parser =
        text -> {
          int index = names.indexOf(text.toLowerCase(Locale.ROOT).replace('-', '_'));
          if (index < 0) {
            String all = String.join(", ", names);
            throw new IllegalArgumentException(
                "\""
                    + text
                    + "\" is not one of "
                    + all
                    + "."
                    + TypoSuggestions.didYouMean(text, names));
          }
          return constants[index];
        };
    return new ValueType<>(parser, List.copyOf(names), CompletionSource.NONE, false);
  }

  public <R> ValueType<R> map(Function<T, R> conversion) {
    return new ValueType<>(parser.andThen(conversion), choices, source, isDuration);
  }

  public ValueType<T> withChoices(String... words) {
    return new ValueType<>(parser, List.of(words), source, isDuration);
  }

  public ValueType<T> completedFrom(CompletionSource completions) {
    return new ValueType<>(parser, choices, completions, isDuration);
  }

  /** Answers a value such as {@code 10/minute} with the two options to write instead. */
  public ValueType<T> rejectingRates(String windowOption) {
    Function<String, T> checked =
        text -> {
          WrittenRate rate = WrittenRate.find(text).orElse(null);
          if (rate != null) {
            throw new IllegalArgumentException(
                "\"%s\" is a count and a window in one. Give %s here, and add %s %s."
                    .formatted(text, rate.count(), windowOption, rate.window()));
          }
          return parser.apply(text);
        };
    return new ValueType<>(checked, choices, source, isDuration);
  }

  private static boolean parseBoolean(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw new IllegalArgumentException("\"" + text + "\" is neither true nor false.");
    };
  }

  private static Path parsePath(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("The path is empty.");
    }
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return text.startsWith("~/") ? Path.of(home, text.substring(2)) : Path.of(text);
  }

  private static Duration requirePositive(String text, Duration duration) {
    if (duration.isZero() || duration.isNegative()) {
      throw new IllegalArgumentException("\"" + text + "\" must be more than zero.");
    }
    return duration;
  }
}
