package dev.ratectl.chain.listing;

import static java.util.stream.Collectors.filtering;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Account;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collector;

/**
 * The clients that a query found. The node's response is streamed, so only these small records are
 * held in memory.
 *
 * @param matching how many clients matched before the query's {@code maxResults} was applied
 */
public record ClientListing(List<ListedClient> clients, int matching) {

  /** Fails with the code {@code listing_refused} on a node that does not scan accounts. */
  public static ClientListing read(RateLimiter limiter, ClientQuery query) {
    Limits limits = limiter.config().limits();
    long now = limiter.now();
    Function<Account, ListedClient> row =
        account -> ListedClient.of(ClientBucket.read(account), limits, now);
    List<ListedClient> found =
        scan(
            limiter,
            query.onlyBlocked(),
            mapping(row, filtering(query::accepts, toList())),
            "Listing clients needs getProgramAccounts, which many providers turn off. Pausing, blocking and"
                + " `client show WALLET` work without it.");
    return new ClientListing(
        found.stream().sorted(query.comparator()).limit(query.maxResults()).toList(), found.size());
  }

  /** Returns every blocked wallet, ordered by address. It fails as {@link #read} does. */
  public static List<Address> blockedWallets(RateLimiter limiter) {
    List<String> wallets =
        scan(
            limiter,
            true,
            mapping(account -> ClientBucket.read(account).wallet().toString(), toList()),
            "Finding every blocked wallet needs getProgramAccounts, which many providers turn off. Without --prune, `chain diff` and `chain sync` do not need it.");
    return wallets.stream().sorted().map(Address::parse).toList();
  }

  private static <T> T scan(
      RateLimiter limiter,
      boolean onlyBlocked,
      Collector<Account, ?, T> collector,
      String ifRefused) {
    try {
      return limiter
          .sender()
          .rpc()
          .reads()
          .programAccounts(
              limiter.deployment().program(), ClientBucket.filters(onlyBlocked), collector);
    } catch (ChainException e) {
      if (!e.code().equals("rpc_refused")) {
        throw e;
      }
      throw new ChainException(e.kind(), "listing_refused", ifRefused + " " + e.getMessage(), e);
    }
  }
}
