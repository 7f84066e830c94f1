package dev.ratectl.shell.commands.operations.watch;

import dev.ratectl.chain.listing.ClientListing;
import dev.ratectl.chain.listing.ClientQuery;
import dev.ratectl.chain.listing.ListedClient;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The traffic that the ClientBuckets show. A denied request stops at simulation and leaves no trace
 * on chain, so the closest measure to a denial rate is the number of wallets at their limit.
 *
 * @param allowedPerSecond null until there are two readings
 */
record ChainTraffic(
    @Nullable Double allowedPerSecond,
    int wallets,
    long atLimit,
    long blocked,
    List<WalletActivity> busiest) {

  private static final int MAX_BUSIEST_WALLETS = 3;

  /** A wallet's allowed requests: since the watch began, and in total. */
  record WalletActivity(String wallet, long sinceStart, long totalRequests) {}

  /** Takes repeated readings, and compares each with the first. */
  static final class Reader implements Supplier<ChainTraffic> {
    private final ChainConnection chain;
    private final SlidingRateMeter meter = new SlidingRateMeter();
    private @Nullable Map<String, Long> totalsAtStart;

    Reader(ChainConnection chain) {
      this.chain = chain;
    }

    @Override
    public ChainTraffic get() {
      chain.restartTimeout();
      List<ListedClient> clients = ClientListing.read(chain.limiter(), ClientQuery.ALL).clients();
      if (totalsAtStart == null) {
        totalsAtStart =
            clients.stream()
                .collect(
                    Collectors.toMap(ListedClient::wallet, ListedClient::totalRequests, Math::max));
      }
      return new ChainTraffic(
          meter.rate(
              System.nanoTime(), clients.stream().mapToLong(ListedClient::totalRequests).sum()),
          clients.size(),
          clients.stream().filter(client -> client.remaining() == 0).count(),
          clients.stream().filter(ListedClient::blocked).count(),
          busiest(clients, totalsAtStart));
    }

    private static List<WalletActivity> busiest(
        List<ListedClient> clients, Map<String, Long> totalsAtStart) {
      return clients.stream()
          .filter(client -> client.totalRequests() > 0)
          .map(
              client -> {
                long since =
                    client.totalRequests() - totalsAtStart.getOrDefault(client.wallet(), 0L);
                return new WalletActivity(
                    client.wallet(), Math.max(0, since), client.totalRequests());
              })
          .sorted(
              Comparator.comparingLong(WalletActivity::sinceStart)
                  .thenComparingLong(WalletActivity::totalRequests)
                  .reversed())
          .limit(MAX_BUSIEST_WALLETS)
          .toList();
    }
  }
}
