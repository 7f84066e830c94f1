package dev.ratectl.chain.listing;

import static java.util.stream.Collectors.filtering;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Account;
import java.util.List;
import java.util.function.Function;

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
    List<ListedClient> found =
        scan(limiter, query, account -> ListedClient.of(ClientBucket.read(account), limits, now));
    return new ClientListing(
        found.stream().sorted(query.comparator()).limit(query.maxResults()).toList(), found.size());
  }

  private static List<ListedClient> scan(
      RateLimiter limiter, ClientQuery query, Function<Account, ListedClient> line) {
    try {
      return limiter
          .sender()
          .rpc()
          .reads()
          .programAccounts(
              limiter.deployment().program(),
              ClientBucket.filters(query.onlyBlocked()),
              mapping(line, filtering(query::accepts, toList())));
    } catch (ChainException e) {
      if (!e.code().equals("rpc_refused")) {
        throw e;
      }
      throw new ChainException(
          e.kind(),
          "listing_refused",
          "Listing clients needs getProgramAccounts, which many providers turn off. Pausing, blocking and"
              + " `client show WALLET` work without it. "
              + e.getMessage(),
          e);
    }
  }
}
