package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.transaction.ByteReader;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * The cluster's time, in seconds since 1970. Windows use it instead of the local clock.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ClusterClock {
  /** The Clock sysvar's address, for reading it at the same slot as other accounts. */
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
                    "rpc_refused",
                    "The RPC node did not return the cluster's clock. Try another node with --url."));
    var in = new ByteReader(account.data());
    in.bytes(TIME_OFFSET);
    return in.u64();
  }
}
