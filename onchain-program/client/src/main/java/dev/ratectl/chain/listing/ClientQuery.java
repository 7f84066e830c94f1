package dev.ratectl.chain.listing;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;

import java.util.Comparator;

/**
 * Which clients to list, and in what order.
 *
 * @param onlyExhausted lists only the clients that have no requests left now
 * @param minTotalRequests lists only the clients with at least this many allowed requests in total
 * @param maxResults how many clients to keep after sorting
 */
public record ClientQuery(
    boolean onlyBlocked,
    boolean onlyExhausted,
    long minTotalRequests,
    SortOrder order,
    int maxResults) {

  public static final ClientQuery ALL =
      new ClientQuery(false, false, 0, SortOrder.WALLET, Integer.MAX_VALUE);

  /** Ties are broken by wallet. */
  public enum SortOrder {
    /** By address, as text. */
    WALLET,
    /** Highest total of requests first. */
    TOTAL,
    /** Fewest requests left first. */
    REMAINING,
    /** Latest window first. */
    RECENT
  }

  /**
   * {@code onlyBlocked} is not checked here: the node applies it, so that the other clients are
   * never downloaded.
   */
  boolean accepts(ListedClient client) {
    return client.totalRequests() >= minTotalRequests
        && (!onlyExhausted || client.remaining() == 0);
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
