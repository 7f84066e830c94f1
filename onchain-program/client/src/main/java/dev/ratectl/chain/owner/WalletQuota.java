package dev.ratectl.chain.owner;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.SecondsFormat;
import java.math.BigInteger;

/**
 * How many requests a wallet may make in each window.
 *
 * @param limit any u64, since anyone may have set it
 * @param windowDuration in seconds
 */
public record WalletQuota(BigInteger limit, long windowDuration) {
  public WalletQuota {
    if (limit.signum() < 0 || limit.bitLength() > Long.SIZE || windowDuration < 1) {
      throw ChainException.badInput(
          "A limit must be from 0 to 2^64 - 1 and a window at least 1s, not "
              + limit
              + " per "
              + windowDuration
              + "s.");
    }
  }

  public static WalletQuota of(long limit, long windowDuration) {
    return new WalletQuota(BigInteger.valueOf(limit), windowDuration);
  }

  /** Such as {@code 2 requests per 1m}. */
  @Override
  public String toString() {
    return limit
        + (limit.equals(BigInteger.ONE) ? " request per " : " requests per ")
        + SecondsFormat.format(windowDuration);
  }
}
