package dev.ratectl.chain.owner;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteReader;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One wallet's limiter. The program updates the count only when a request is made.
 *
 * @param windowStart in seconds since 1970; 0 before the first window
 */
public record RateLimitAccount(
    Address address,
    Address owner,
    long requestCount,
    long windowStart,
    WalletQuota quota,
    long lamports) {
  static final int SIZE = 72;

  static RateLimitAccount read(Account account) {
    ByteReader in =
        AnchorDiscriminators.readerAfter(
                AnchorDiscriminators.account("RateLimitAccount"), account.data())
            .filter(reader -> account.data().length == SIZE)
            .orElseThrow(
                () ->
                    ChainException.failed(
                        "unknown_layout",
                        account.address()
                            + " is not a RateLimitAccount. Check --limiter-program-id."));
    return new RateLimitAccount(
        account.address(),
        in.address(),
        in.u64(),
        in.u64(),
        new WalletQuota(new BigInteger(Long.toUnsignedString(in.u64())), in.u64()),
        account.lamports());
  }

  /** The first allowed request makes the limit permanent. */
  public boolean isFinal() {
    return requestCount > 0;
  }

  /** How many requests would be allowed at {@code now}, by the cluster's clock. */
  public BigInteger remaining(long now) {
    boolean over = now - windowStart > quota.windowDuration();
    return quota.limit().subtract(BigInteger.valueOf(over ? 0 : requestCount));
  }

  /**
   * Returns the seconds until a request is allowed: 0 if one is allowed now, and null if the limit
   * is zero.
   */
  public @Nullable Long secondsToWait(long now) {
    if (quota.limit().signum() == 0) {
      return null;
    }
    return remaining(now).signum() > 0 ? 0 : quota.windowDuration() - (now - windowStart) + 1;
  }
}
