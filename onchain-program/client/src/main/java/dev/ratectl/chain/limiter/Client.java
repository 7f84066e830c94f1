package dev.ratectl.chain.limiter;

/**
 * A client's bucket, with the configuration and the time that are needed to interpret it. All three
 * are read at the same slot.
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
