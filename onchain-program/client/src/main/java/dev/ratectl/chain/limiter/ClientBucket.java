package dev.ratectl.chain.limiter;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One wallet's counter. The program updates it only when the wallet consumes a request, so the
 * remaining quota depends on the limits and on the cluster's clock.
 *
 * @param windowStart in seconds since 1970
 */
public record ClientBucket(
    Address wallet, long requestCount, long windowStart, long totalRequests, boolean blocked) {
  public static final int SIZE = 66;

  private static final int BLOCKED_OFFSET = 64;
  private static final byte[] DISCRIMINATOR = AnchorDiscriminators.account("ClientBucket");

  public static ClientBucket read(Account account) {
    ByteReader in =
        AnchorDiscriminators.readerAfter(DISCRIMINATOR, account.data())
            .filter(reader -> account.data().length == SIZE)
            .orElseThrow(
                () ->
                    ChainException.failed(
                        "unknown_layout",
                        account.address() + " is not a ClientBucket. Check --program-id."));
    return new ClientBucket(in.address(), in.u64(), in.u64(), in.u64(), in.bool());
  }

  /** Returns the getProgramAccounts filters that select all buckets, or only the blocked ones. */
  public static List<Map<String, ?>> filters(boolean onlyBlocked) {
    var filters = new ArrayList<>(List.of(Reads.sizeIs(SIZE), Reads.bytesAt(0, DISCRIMINATOR)));
    if (onlyBlocked) {
      filters.add(Reads.bytesAt(BLOCKED_OFFSET, new byte[] {1}));
    }
    return List.copyOf(filters);
  }

  /**
   * Returns how many requests the limits would allow at {@code now}, ignoring any block or pause.
   */
  public long remaining(Limits limits, long now) {
    if (limits.mode() == Mode.FIXED_WINDOW) {
      boolean over = now - windowStart >= limits.windowSeconds();
      return Math.max(0, limits.capacity() - (over ? 0 : requestCount));
    }
    long refilled = Math.max(0, now - windowStart) * limits.maxRequests() / limits.windowSeconds();
    return Math.max(0, limits.burstLimit() - Math.max(0, cappedCount(limits) - refilled));
  }

  /** Returns the seconds until the limits allow a request, or 0 if they allow one now. */
  public long secondsToWait(Limits limits, long now) {
    if (remaining(limits, now) > 0) {
      return 0;
    }
    if (limits.mode() == Mode.FIXED_WINDOW) {
      return windowStart + limits.windowSeconds() - now;
    }
    long owed = cappedCount(limits) - limits.burstLimit() + 1;
    long needed = (owed * limits.windowSeconds() + limits.maxRequests() - 1) / limits.maxRequests();
    return windowStart + needed - now;
  }

  private long cappedCount(Limits limits) {
    return Math.min(requestCount, limits.burstLimit() + limits.maxRequests());
  }
}
