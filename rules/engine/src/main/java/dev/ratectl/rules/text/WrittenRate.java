package dev.ratectl.rules.text;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * A count and its window in one value, as other tools take them: {@code 10/minute}, {@code 200 per
 * day} or {@code 10r/s}. It is recognised only so that an error can show what to write instead.
 *
 * @hidden
 */
@ApiStatus.Internal
public record WrittenRate(String count, String period) {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(?i)([0-9]{1,18}) *(?:r|reqs?|requests?)? *(?:/| per | every | an? ) *([a-z0-9 ]{1,40})");

  public static Optional<WrittenRate> find(String text) {
    Matcher parts = SYNTAX.matcher(text);
    return parts.matches()
        ? Optional.of(new WrittenRate(parts.group(1), parts.group(2)))
        : Optional.empty();
  }

  /** Returns the period as ratectl spells it, or throws if it is not a duration. */
  public String window() {
    return Durations.format(Durations.parsePeriod(period));
  }
}
