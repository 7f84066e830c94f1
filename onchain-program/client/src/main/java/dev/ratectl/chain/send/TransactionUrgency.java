package dev.ratectl.chain.send;

import dev.ratectl.chain.rpc.Cluster;
import org.jetbrains.annotations.ApiStatus;

/**
 * How hard a transaction competes for a place in a block. Prices are in micro-lamports per compute
 * unit.
 *
 * @hidden
 */
@ApiStatus.Internal
public enum TransactionUrgency {
  /** Pays what recent fees suggest. */
  ROUTINE,

  /**
   * An idempotent transaction that is sent under attack, such as a block. On a public cluster it
   * pays at least {@link #MIN_PRICE}. Nodes report only each slot's lowest fee, which is usually 0
   * even when the blocks are full.
   */
  PROTECTIVE,

  /** Like {@link #PROTECTIVE}, and waits for neither a slow node nor a slow fee estimate. */
  IMMEDIATE;

  public static final int MIN_PRICE = 200_000;

  /** At this price, the largest possible transaction pays 0.007 SOL. */
  private static final int MAX_PROTECTIVE_PRICE = 5_000_000;

  private static final int EXPIRY_MULTIPLIER = 5;

  int minPrice(Cluster cluster) {
    return this != ROUTINE && cluster.name().isPresent() ? MIN_PRICE : 0;
  }

  /** Returns the lowest price for another attempt, after one at this price has expired. */
  int priceAfterExpiry(int expiredPrice) {
    return (int) Math.min(maxPrice(), Math.max(MIN_PRICE, (long) expiredPrice * EXPIRY_MULTIPLIER));
  }

  int maxPrice() {
    return this == ROUTINE ? PriorityFeeEstimator.MAX_PRICE : MAX_PROTECTIVE_PRICE;
  }
}
