package dev.ratectl.rules.limit;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A limiter's answer.
 *
 * @param allowance of the limit that denied, or else the one that is nearest to denying
 * @param retryAfter null when allowed, and when the cost is above a capacity, so no wait would help
 * @param allowances one for each limit, the main one first
 */
public record Verdict(
    boolean allowed,
    Allowance allowance,
    @Nullable Duration retryAfter,
    List<Allowance> allowances) {
  private static final Comparator<Allowance> TIGHTEST =
      Comparator.comparingLong(Allowance::remaining)
          .thenComparing(Allowance::reset, Comparator.reverseOrder());

  /** The cost was spent, or could be. */
  public static Verdict allow(List<Allowance> allowances) {
    return new Verdict(true, Collections.min(allowances, TIGHTEST), null, allowances);
  }

  /** The cost was not spent. Takes, for each limit, the milliseconds until it has room. */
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
