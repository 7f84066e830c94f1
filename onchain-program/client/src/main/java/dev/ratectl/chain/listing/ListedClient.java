package dev.ratectl.chain.listing;

import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Limits;

/**
 * One row of a client listing.
 *
 * @param wallet already in base58, because encoding it for every comparison would slow down sorting
 * @param windowStart in seconds since 1970
 * @param remaining how many requests the limits would allow now, ignoring any block or pause
 */
public record ListedClient(
    String wallet,
    long requestCount,
    long windowStart,
    long totalRequests,
    boolean blocked,
    long remaining) {

  static ListedClient of(ClientBucket bucket, Limits limits, long now) {
    return new ListedClient(
        bucket.wallet().toString(),
        bucket.requestCount(),
        bucket.windowStart(),
        bucket.totalRequests(),
        bucket.blocked(),
        bucket.remaining(limits, now));
  }
}
