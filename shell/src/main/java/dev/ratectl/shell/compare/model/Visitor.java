package dev.ratectl.shell.compare.model;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.model.BucketModel;

/** A caller that is still active: its wallet's buckets, and what it was allowed of late. */
final class Visitor {
  private final BucketModel fixedWindow;
  private final BucketModel tokenBucket;

  /** A ring of the allowed requests within one window: each is its time, then its pattern. */
  private long[] recent = new long[2];

  private final int[] recentBy = new int[Contender.values().length];
  private int oldest;
  private int size;
  private long lastSeen;

  /** Its wallet registers with its first request. */
  Visitor(long millis) {
    fixedWindow = new BucketModel(seconds(millis));
    tokenBucket = new BucketModel(seconds(millis));
  }

  /** The chain's clock tells whole seconds. */
  boolean consume(Limits limits, long millis) {
    BucketModel bucket = limits.mode() == Mode.FIXED_WINDOW ? fixedWindow : tokenBucket;
    return bucket.consume(limits, seconds(millis)).isEmpty();
  }

  void remember(long millis, int allowedBy, long windowMillis) {
    lastSeen = millis;
    while (size > 0 && millis - Math.floorDiv(recent[oldest], Answers.PATTERNS) >= windowMillis) {
      tally(Math.floorMod(recent[oldest], Answers.PATTERNS), -1);
      oldest = (oldest + 1) % recent.length;
      size--;
    }
    if (allowedBy != 0) {
      if (size == recent.length) {
        grow();
      }
      recent[(oldest + size++) % recent.length] = millis * Answers.PATTERNS + allowedBy;
      tally(allowedBy, 1);
    }
  }

  /** How many requests a contender has allowed within the window that ends at the last one. */
  int burst(Contender contender) {
    return recentBy[Integer.numberOfTrailingZeros(contender.bit())];
  }

  long lastSeen() {
    return lastSeen;
  }

  private void tally(int allowedBy, int change) {
    for (int bit = 0; bit < recentBy.length; bit++) {
      recentBy[bit] += change * ((allowedBy >> bit) & 1);
    }
  }

  private void grow() {
    long[] larger = new long[2 * size];
    for (int i = 0; i < size; i++) {
      larger[i] = recent[(oldest + i) % size];
    }
    recent = larger;
    oldest = 0;
  }

  private static long seconds(long millis) {
    return Math.floorDiv(millis, 1000);
  }
}
