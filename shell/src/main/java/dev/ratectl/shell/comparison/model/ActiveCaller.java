package dev.ratectl.shell.comparison.model;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.model.BucketModel;

/** The modelled state of one caller: its on-chain buckets, and its recently allowed requests. */
final class ActiveCaller {
  private final BucketModel fixedWindow;
  private final BucketModel tokenBucket;

  /** A ring buffer of the last window's allowed requests. Each entry packs a time and a pattern. */
  private long[] recent = new long[2];

  private final int[] recentByContender = new int[Contender.COUNT];
  private int oldest;
  private int size;
  private long lastSeen;

  /** The caller's wallet registers at the time of its first request. */
  ActiveCaller(long millis) {
    fixedWindow = new BucketModel(seconds(millis));
    tokenBucket = new BucketModel(seconds(millis));
  }

  /** The chain's clock has a resolution of one second. */
  boolean consume(Limits limits, long millis) {
    BucketModel bucket = limits.mode() == Mode.FIXED_WINDOW ? fixedWindow : tokenBucket;
    return bucket.consume(limits, seconds(millis)).isEmpty();
  }

  void recordDecision(long millis, int allowedBy, long windowMillis) {
    lastSeen = millis;
    while (size > 0 && millis - Math.floorDiv(recent[oldest], Contender.PATTERNS) >= windowMillis) {
      adjustCounts(Math.floorMod(recent[oldest], Contender.PATTERNS), -1);
      oldest = (oldest + 1) % recent.length;
      size--;
    }
    if (allowedBy != 0) {
      if (size == recent.length) {
        grow();
      }
      recent[(oldest + size++) % recent.length] = millis * Contender.PATTERNS + allowedBy;
      adjustCounts(allowedBy, 1);
    }
  }

  /** How many requests a contender has allowed in the window that ends at the latest request. */
  int burst(Contender contender) {
    return recentByContender[contender.index()];
  }

  long lastSeen() {
    return lastSeen;
  }

  private void adjustCounts(int allowedBy, int change) {
    for (int bit = 0; bit < recentByContender.length; bit++) {
      recentByContender[bit] += change * ((allowedBy >> bit) & 1);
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
