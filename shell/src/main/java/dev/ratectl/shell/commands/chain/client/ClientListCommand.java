package dev.ratectl.shell.commands.chain.client;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.listing.ClientListing;
import dev.ratectl.chain.listing.ClientQuery;
import dev.ratectl.chain.listing.ListedClient;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** {@code client list}. */
public final class ClientListCommand implements Command {
  private static final int MAX_COMPLETIONS = 100;
  private static final String[] COLUMN_HEADERS = {
    "WALLET", "REMAINING", "TOTAL", "BLOCKED", "WINDOW START"
  };
  private static final int MIN_WIDTH_FOR_ALL_COLUMNS = 100;

  private static final Option<Boolean> BLOCKED = Option.flag("blocked", "Only blocked clients");
  private static final Option<Boolean> EXHAUSTED =
      Option.flag("exhausted", "Only clients with no request left");
  private static final Option<Long> MIN_TOTAL =
      Option.of(
          "min-total",
          "N",
          ValueType.number(0, Long.MAX_VALUE),
          "Only clients with at least N requests in total");
  private static final Option<ClientQuery.SortOrder> SORT =
      Option.of(
              "sort",
              "ORDER",
              ValueType.choice(ClientQuery.SortOrder.class),
              "wallet, total (most first), remaining (fewest first) or recent")
          .orElse("wallet");
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", ValueType.number(1, Integer.MAX_VALUE), "Only the first N");
  private static final Option<Boolean> CSV =
      Option.flag("csv", "Write CSV, which `client block --file` reads");

  record TableResult(List<ListedClient> clients, int matching, @JsonIgnore boolean filtered)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      if (clients.isEmpty()) {
        text.line(filtered ? "No client matches." : "No client is registered.");
        return;
      }
      // On a narrow terminal, drop the last column to keep each client on one line. `client show`
      // also prints that value.
      int columns =
          text.width() < MIN_WIDTH_FOR_ALL_COLUMNS
              ? COLUMN_HEADERS.length - 1
              : COLUMN_HEADERS.length;
      text.table(Arrays.copyOf(COLUMN_HEADERS, columns));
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
  record CsvResult(List<ListedClient> clients) implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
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
  public CommandSpec spec() {
    return CommandSpec.of("client list", "List ClientBuckets")
        .detail(
            "This needs a node that serves getProgramAccounts, and downloads every bucket"
                + " unless --blocked is given. A long list may need a longer --timeout.")
        .with(BLOCKED, EXHAUSTED, MIN_TOTAL, SORT, LIMIT, CSV)
        .example("client list --sort total --limit 20")
        .example("client list --blocked --csv");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.has(CSV) && call.wantsJson()) {
      throw CommandException.badInput(
          "--csv and --output json cannot be used together. Choose one.");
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
    CompletionCache.WALLETS.add(
        call, clients.stream().limit(MAX_COMPLETIONS).map(ListedClient::wallet).toList());
    boolean filtered = query.onlyBlocked() || query.onlyExhausted() || query.minTotalRequests() > 0;
    return call.has(CSV)
        ? new CsvResult(clients)
        : new TableResult(clients, listing.matching(), filtered);
  }
}
