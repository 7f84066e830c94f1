package dev.ratectl.shell.listing;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.listing.ClientListing;
import dev.ratectl.chain.listing.ClientQuery;
import dev.ratectl.chain.listing.ListedClient;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Known;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** {@code client list}. */
public final class ClientList implements Command {
  private static final int OFFERED_BY_TAB = 100;
  private static final String[] TITLES = {
    "WALLET", "REMAINING", "TOTAL", "BLOCKED", "WINDOW START"
  };
  private static final int WIDTH_FOR_ALL = 100;

  private static final Option<Boolean> BLOCKED = Option.flag("blocked", "Only blocked clients");
  private static final Option<Boolean> EXHAUSTED =
      Option.flag("exhausted", "Only clients with no request left");
  private static final Option<Long> MIN_TOTAL =
      Option.of(
          "min-total",
          "N",
          Value.number(0, Long.MAX_VALUE),
          "Only clients with at least N requests in total");
  private static final Option<ClientQuery.Order> SORT =
      Option.of(
              "sort",
              "ORDER",
              Value.choice(ClientQuery.Order.class),
              "wallet, total (most first), remaining (fewest first) or recent")
          .orElse("wallet");
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", Value.number(1, Integer.MAX_VALUE), "Only the first N");
  private static final Option<Boolean> CSV =
      Option.flag("csv", "Write CSV, which `client block --file` reads");

  record Table(List<ListedClient> clients, int matching, @JsonIgnore boolean filtered)
      implements Result {
    @Override
    public void describe(Text text) {
      if (clients.isEmpty()) {
        text.line(filtered ? "No client matches." : "No client is registered.");
        return;
      }
      // On a narrow terminal, drop the last column to keep each client on one line. `client show`
      // also prints that value.
      int columns = text.width() < WIDTH_FOR_ALL ? TITLES.length - 1 : TITLES.length;
      text.table(Arrays.copyOf(TITLES, columns));
      for (ListedClient client : clients) {
        Object blocked = client.blocked() ? Style.BAD.of("yes") : "no";
        Instant start = Instant.ofEpochSecond(client.windowStart());
        Object[] cells = {
          client.wallet(), client.remaining(), client.totalRequests(), blocked, start
        };
        text.row(Arrays.copyOf(cells, columns));
      }
      String shown = clients.size() < matching ? clients.size() + " of " : "";
      text.line(Style.FAINT.of(shown + matching + (matching == 1 ? " client" : " clients")));
    }
  }

  /**
   * Cells are base58, digits or booleans, so none can start a spreadsheet formula or need quotes.
   */
  record Csv(List<ListedClient> clients) implements Result {
    @Override
    public void describe(Text text) {
      text.data("wallet,requestCount,windowStart,totalRequests,blocked,remaining\n");
      for (ListedClient client : clients) {
        String row =
            String.join(
                ",",
                client.wallet(),
                Long.toUnsignedString(client.requestCount()),
                Long.toUnsignedString(client.windowStart()),
                Long.toUnsignedString(client.totalRequests()),
                Boolean.toString(client.blocked()),
                Long.toUnsignedString(client.remaining()));
        text.data(row + "\n");
      }
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("client list", "List ClientBuckets")
        .detail(
            "This needs a node that serves getProgramAccounts, and downloads every bucket"
                + " unless --blocked is given. A long list may need a longer --timeout.")
        .with(BLOCKED, EXHAUSTED, MIN_TOTAL, SORT, LIMIT, CSV)
        .example("client list --sort total --limit 20")
        .example("client list --blocked --csv");
  }

  @Override
  public Result run(Invocation call) {
    if (call.has(CSV) && call.wantsJson()) {
      throw Failure.badInput("--csv and --output json cannot be used together. Choose one.");
    }
    var query =
        new ClientQuery(
            call.has(BLOCKED),
            call.has(EXHAUSTED),
            call.find(MIN_TOTAL).orElse(0L),
            call.get(SORT),
            call.find(LIMIT).map(Long::intValue).orElse(Integer.MAX_VALUE));
    call.console().progress("Reading buckets");
    ClientListing listing = ClientListing.read(ChainConnection.of(call).limiter(), query);
    List<ListedClient> clients = listing.clients();
    Known.WALLETS.add(
        call, clients.stream().limit(OFFERED_BY_TAB).map(ListedClient::wallet).toList());
    boolean filtered = query.onlyBlocked() || query.onlyExhausted() || query.leastTotal() > 0;
    return call.has(CSV) ? new Csv(clients) : new Table(clients, listing.matching(), filtered);
  }
}
