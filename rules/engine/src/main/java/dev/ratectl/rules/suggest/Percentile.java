package dev.ratectl.rules.suggest;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A percentile by nearest rank. It is a decimal, because a double can miss the rank by one. */
public record Percentile(BigDecimal value) {
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);
  private static final Pattern SYNTAX = Pattern.compile("[pP]?([0-9]{1,3}(?:\\.[0-9]{1,9})?)%?");

  /** Fewer callers than this say little about the next one, whatever the percentile. */
  private static final long MIN_CALLERS = 20;

  static final Percentile P50 = parse("50");
  static final Percentile P99 = parse("99");

  /** Reads {@code 99}, {@code 99.9}, {@code p99} or {@code 99%}. */
  public static Percentile parse(String text) {
    Matcher number = SYNTAX.matcher(text);
    BigDecimal value = number.matches() ? new BigDecimal(number.group(1)) : BigDecimal.ZERO;
    if (value.signum() == 0 || value.compareTo(HUNDRED) > 0) {
      throw RulesException.badInput(
          QuotedText.of(text)
              + " is not a percentile. Give a number above 0 and up to 100, such as 99 or 99.9.");
    }
    return new Percentile(new BigDecimal(value.stripTrailingZeros().toPlainString()));
  }

  /** Returns its position among this many values in ascending order, counting from 1. */
  long rank(long count) {
    return value
        .multiply(BigDecimal.valueOf(count))
        .divide(HUNDRED, 0, RoundingMode.CEILING)
        .longValueExact();
  }

  /** Returns how many callers it needs. With fewer than 100, for example, p99 is the maximum. */
  long callersNeeded() {
    BigDecimal above = HUNDRED.subtract(value);
    return above.signum() == 0
        ? MIN_CALLERS
        : Math.max(MIN_CALLERS, HUNDRED.divide(above, 0, RoundingMode.CEILING).longValueExact());
  }

  /** For example {@code p99.9}. */
  @Override
  public String toString() {
    return "p" + value.toPlainString();
  }
}
