package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Limit;
import java.math.BigInteger;

/**
 * A bucket has no window to count in, so this finds the lowest limit at which it never runs dry.
 *
 * <p>That holds when no stretch of time has more requests than the capacity plus the refill. A
 * bucket without a burst of its own holds one window's refill, so 30 requests in 30 s need 20 per
 * minute: 20 at the start, and 10 refilled. With a burst of 10 they need 40 per minute.
 *
 * <p>Plot the running total of requests over time. Each instant at which a stretch may start is a
 * point, moved up by the burst or else back by one window. The limit must be at least the slope
 * from any such point to any later total. The steepest slope starts on the points' lower convex
 * hull, so only the hull is kept, and a request takes constant time on average.
 */
final class TokenBucketMeter implements PeakMeter {
  private final Limit limit;
  private final CountHistory hull = new CountHistory();
  private long instant = Long.MIN_VALUE;
  private long requestsAtInstant;
  private long burstNeeded;
  private long total;
  private long peak = 1;

  TokenBucketMeter(Limit limit) {
    this.limit = limit;
  }

  static boolean hasOwnBurst(Limit limit) {
    return limit.capacity() != limit.count();
  }

  @Override
  public void add(long millis) {
    if (millis > instant) {
      instant = millis;
      requestsAtInstant = 0;
      if (hasOwnBurst(limit)) {
        addToHull(millis, total + limit.capacity());
      } else {
        addToHull(millis - limit.window().millis(), total);
      }
    }
    if (++requestsAtInstant > limit.capacity() && hasOwnBurst(limit)) {
      // No rate of refill lets this request through, so it says nothing about the limit.
      burstNeeded = Math.max(burstNeeded, requestsAtInstant);
      return;
    }
    total++;
    raisePeak();
  }

  @Override
  public long peak() {
    return peak;
  }

  @Override
  public long burstNeeded() {
    return burstNeeded;
  }

  @Override
  public long bytes() {
    return 64 + hull.bytes();
  }

  private void addToHull(long time, long count) {
    for (int last = hull.size() - 1; last > 0; last--) {
      if (isSteeper(
          count - hull.count(last),
          time - hull.time(last),
          hull.count(last) - hull.count(last - 1),
          hull.time(last) - hull.time(last - 1))) {
        break;
      }
      hull.removeLast();
    }
    hull.addLast(time, count);
  }

  private void raisePeak() {
    while (true) {
      // If the bucket refills between two starts, the later one is the harder test. The peak never
      // falls, so the earlier one is not needed again.
      while (hull.size() > 1
          && !outrunsRefill(hull.count(1) - hull.count(0), hull.time(1) - hull.time(0))) {
        hull.removeFirst();
      }
      long requests = total - hull.count(0);
      long millis = instant - hull.time(0);
      if (!outrunsRefill(requests, millis)) {
        return;
      }
      peak = perWindowRoundedUp(requests, millis);
    }
  }

  private boolean outrunsRefill(long requests, long millis) {
    return isSteeper(requests, millis, peak, limit.window().millis());
  }

  private long perWindowRoundedUp(long requests, long millis) {
    return BigInteger.valueOf(requests)
        .multiply(BigInteger.valueOf(limit.window().millis()))
        .add(BigInteger.valueOf(millis - 1))
        .divide(BigInteger.valueOf(millis))
        .longValueExact();
  }

  /** Compares two slopes by their cross products, which need 128 bits. */
  private static boolean isSteeper(long rise, long run, long otherRise, long otherRun) {
    long high = Math.multiplyHigh(rise, otherRun);
    long otherHigh = Math.multiplyHigh(otherRise, run);
    return high != otherHigh
        ? high > otherHigh
        : Long.compareUnsigned(rise * otherRun, otherRise * run) > 0;
  }
}
