package dev.ratectl.rules.limit;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A limiter's answer.
 *
 * @param allowance what is left of the limit that denied, or else of the one closest to denying
 * @param retryAfter null if allowed, or if the cost is above a capacity so that waiting cannot help
 * @param allowances one for each limit, starting with the main limit
 */
public record Verdict(
    boolean allowed,
    Allowance allowance,
    @Nullable Duration retryAfter,
    List<Allowance> allowances) {
  static final Comparator<Allowance> TIGHTEST =
      Comparator.comparingLong(Allowance::remaining)
          .thenComparing(Allowance::reset, Comparator.reverseOrder());

  /** Creates the verdict for a cost that was spent, or could be spent. */
  public static Verdict allow(List<Allowance> allowances) {
    return new Verdict(true, Collections.min(allowances, TIGHTEST), null, allowances);
  }

  /**
   * Creates a denial. {@code waits} holds, for each limit, the milliseconds until the cost fits.
   */
  public static Verdict deny(List<Allowance> allowances, long[] waits, long cost) {
    int longest = 0;
    for (int i = 0; i < waits.length; i++) {
      if (cost > allowances.get(i).limit().capacity()) {
        return new Verdict(false, allowances.get(i), null, allowances);
      }
      longest = waits[i] > waits[longest] ? i : longest;
    }
    Duration wait = Duration.ofMillis(waits[longest]);
    return new Verdict(false, allowances.get(longest), wait, allowances);
  }
}
