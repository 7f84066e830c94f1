package dev.ratectl.chain.limiter;

/**
 * A bucket with all that it takes to say what it means, read at one slot.
 *
 * @param now the cluster's clock, in seconds since 1970
 */
public record Client(ClientBucket bucket, GlobalConfig config, long now) {
  public long remaining() {
    return bucket.remaining(config.limits(), now);
  }

  public long secondsToWait() {
    return bucket.secondsToWait(config.limits(), now);
  }
}
