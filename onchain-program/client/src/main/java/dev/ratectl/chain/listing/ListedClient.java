package dev.ratectl.chain.listing;

import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Limits;

/**
 * One line of a list of clients.
 *
 * @param wallet in base58, which is too slow to work out at each comparison of a sort
 * @param windowStart in seconds since 1970
 * @param remaining what the limits would allow now, a block or a pause aside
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
