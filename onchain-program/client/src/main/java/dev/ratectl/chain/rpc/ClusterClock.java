package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.transaction.ByteReader;
import java.util.Optional;

/** The cluster's clock, in seconds since 1970. Windows follow it, not this machine's. */
public final class ClusterClock {
  /** Its account, for reading it at the same slot as others. */
  public static final Address ADDRESS =
      Address.parse("SysvarC1ock11111111111111111111111111111111");

  private static final int TIME_OFFSET = 32;

  private ClusterClock() {}

  public static long now(Reads reads) {
    return timeIn(reads.account(ADDRESS));
  }

  public static long timeIn(Optional<Account> clock) {
    Account account =
        clock.orElseThrow(
            () ->
                ChainException.failed(
                    "rpc_refused", "The RPC node hides the clock. Try another with --url."));
    var in = new ByteReader(account.data());
    in.bytes(TIME_OFFSET);
    return in.u64();
  }
}
