package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Charge;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;

/**
 * A limiter's answer for a request that must pass several layers.
 *
 * @param charges one for each layer
 * @param verdicts for each charge, whether it had room; nothing was spent unless all of them had
 * @hidden
 */
@ApiStatus.Internal
public record LayeredVerdict(List<Charge> charges, List<Verdict> verdicts) {
  /** Returns the verdicts of both, which are for different layers of one request. */
  public LayeredVerdict and(LayeredVerdict other) {
    return new LayeredVerdict(
        Stream.concat(charges.stream(), other.charges.stream()).toList(),
        Stream.concat(verdicts.stream(), other.verdicts.stream()).toList());
  }

  public boolean allowed() {
    return verdict().allowed();
  }

  /** Returns the charge that the answer describes. */
  public Charge charge() {
    return charges.get(reportedIndex());
  }

  /** Returns the verdict that the answer describes. */
  public Verdict verdict() {
    return verdicts.get(reportedIndex());
  }

  /**
   * Returns the position of the denial with the longest wait, or else of the tightest allowance. Of
   * equal ones, it is the first.
   */
  public int reportedIndex() {
    int reported = 0;
    for (int i = 1; i < verdicts.size(); i++) {
      if (isStricter(verdicts.get(i), verdicts.get(reported))) {
        reported = i;
      }
    }
    return reported;
  }

  private static boolean isStricter(Verdict one, Verdict other) {
    if (one.allowed() != other.allowed()) {
      return other.allowed();
    }
    if (one.allowed()) {
      return Verdict.TIGHTEST.compare(one.allowance(), other.allowance()) < 0;
    }
    // A denial without a wait is one that no wait would end.
    Duration wait = one.retryAfter();
    Duration otherWait = other.retryAfter();
    return otherWait != null && (wait == null || wait.compareTo(otherWait) > 0);
  }
}
