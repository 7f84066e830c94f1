package dev.ratectl.shell.command;

import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.Suggestions;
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
 */
public record Value<T>(Function<String, T> parser, List<String> choices, Source source) {

  /** Where further completions come from. */
  public enum Source {
    NONE,
    FILES,
    PROFILES,
    RULES,
    WALLETS
  }

  public static final Value<String> TEXT = of(Function.identity());
  public static final Value<Boolean> BOOLEAN = of(Value::truth).offering("true", "false");

  /** A path, with {@code ~/} expanded as a shell would do. {@code -} is left unchanged. */
  public static final Value<Path> FILE = of(Value::path).from(Source.FILES);

  /** A positive duration, such as 90, 250ms, 5m or 1h30m. */
  public static final Value<Duration> DURATION = of(Value::duration);

  public static <T> Value<T> of(Function<String, T> parser) {
    return new Value<>(parser, List.of(), Source.NONE);
  }

  /** A decimal integer in an inclusive range. */
  public static Value<Long> number(long least, long most) {
    return of(
        text -> {
          if (!text.matches("[-+]?[0-9]{1,40}")) {
            throw new IllegalArgumentException("\"" + text + "\" is not a whole number.");
          }
          BigInteger number = new BigInteger(text);
          if (number.bitLength() > 63 || number.longValue() < least || number.longValue() > most) {
            throw new IllegalArgumentException(
                text + " is out of range. Use " + least + " to " + most + ".");
          }
          return number.longValue();
        });
  }

  /** One of an enum's constants, written in lower case. Letter case and dashes do not matter. */
  public static <E extends Enum<E>> Value<E> choice(Class<E> type) {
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
                    + Suggestions.didYouMean(text, names));
          }
          return constants[index];
        };
    return new Value<>(parser, List.copyOf(names), Source.NONE);
  }

  public <R> Value<R> map(Function<T, R> conversion) {
    return new Value<>(parser.andThen(conversion), choices, source);
  }

  public Value<T> offering(String... words) {
    return new Value<>(parser, List.of(words), source);
  }

  public Value<T> from(Source completions) {
    return new Value<>(parser, choices, completions);
  }

  private static boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw new IllegalArgumentException("\"" + text + "\" is neither true nor false.");
    };
  }

  private static Path path(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("The path is empty.");
    }
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return text.startsWith("~/") ? Path.of(home, text.substring(2)) : Path.of(text);
  }

  private static Duration duration(String text) {
    Duration duration = Durations.parse(text);
    if (duration.isZero() || duration.isNegative()) {
      throw new IllegalArgumentException("\"" + text + "\" must be more than zero.");
    }
    return duration;
  }
}
