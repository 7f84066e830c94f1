package dev.ratectl.chain.listing;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;

import java.util.Comparator;

/**
 * Which clients to list, and in what order.
 *
 * @param onlyExhausted those that have no request left now
 * @param leastTotal those that were allowed at least this many requests in all
 * @param most how many to keep from the front of the order
 */
public record ClientQuery(
    boolean onlyBlocked, boolean onlyExhausted, long leastTotal, Order order, int most) {

  public static final ClientQuery ALL =
      new ClientQuery(false, false, 0, Order.WALLET, Integer.MAX_VALUE);

  /** Ties are broken by wallet. */
  public enum Order {
    /** By address, as text. */
    WALLET,
    /** Most requests in all first. */
    TOTAL,
    /** Fewest requests left first. */
    REMAINING,
    /** Latest window first. */
    RECENT
  }

  /** Blocked clients are picked by the node, so that the others are never downloaded. */
  boolean accepts(ListedClient client) {
    return client.totalRequests() >= leastTotal && (!onlyExhausted || client.remaining() == 0);
  }

  Comparator<ListedClient> comparator() {
    Comparator<ListedClient> first =
        switch (order) {
          case WALLET -> comparing(ListedClient::wallet);
          case TOTAL -> comparingLong(ListedClient::totalRequests).reversed();
          case REMAINING -> comparingLong(ListedClient::remaining);
          case RECENT -> comparingLong(ListedClient::windowStart).reversed();
        };
    return first.thenComparing(ListedClient::wallet);
  }
}
