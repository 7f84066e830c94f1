package dev.ratectl.chain.model;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Denial;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import java.util.Optional;

/** A model of consume_request for one wallet, without blocks or pauses. It is not thread-safe. */
public final class BucketModel {
  private ClientBucket bucket;

  /**
   * Models a wallet that registers at this time, in seconds since 1970. Its first window starts
   * then.
   */
  public BucketModel(long registeredAt) {
    bucket = new ClientBucket(Address.ZERO, 0, registeredAt, 0, false);
  }

  /** Counts a request, or returns the reason for denying it and changes nothing. */
  public Optional<Denial> consume(Limits limits, long now) {
    long remaining = bucket.remaining(limits, now);
    boolean fixed = limits.mode() == Mode.FIXED_WINDOW;
    if (remaining == 0) {
      boolean overRate = fixed && bucket.requestCount() >= limits.maxRequests();
      return Optional.of(overRate ? Denial.RATE_LIMIT_EXCEEDED : Denial.BURST_LIMIT_EXCEEDED);
    }

    long windows = Math.max(0, now - bucket.windowStart()) / limits.windowSeconds();
    if (fixed ? windows > 0 : remaining == limits.burstLimit()) {
      countOneMore(0, now);
    } else if (fixed) {
      countOneMore(bucket.requestCount(), bucket.windowStart());
    } else {
      long count = Math.min(bucket.requestCount(), limits.burstLimit() + limits.maxRequests());
      countOneMore(
          count - windows * limits.maxRequests(),
          bucket.windowStart() + windows * limits.windowSeconds());
    }
    return Optional.empty();
  }

  /** Returns the account as the chain would store it, with the all-zero address as the wallet. */
  public ClientBucket bucket() {
    return bucket;
  }

  private void countOneMore(long count, long windowStart) {
    bucket =
        new ClientBucket(Address.ZERO, count + 1, windowStart, bucket.totalRequests() + 1, false);
  }
}
