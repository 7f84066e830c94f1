package dev.ratectl.chain.rpc;

import dev.ratectl.chain.keys.Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collector;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads accounts, balances and rent from the cluster. */
public final class Reads {
  private static final int MAX_ACCOUNTS_PER_REQUEST = 100;
  private static final String ACCOUNTS = "getMultipleAccounts";
  private static final Map<String, String> BASE64 = Map.of("encoding", "base64");

  private final Rpc rpc;

  Reads(Rpc rpc) {
    this.rpc = rpc;
  }

  public Optional<Account> account(Address address) {
    return accounts(List.of(address)).get(0);
  }

  /** Reads an account with only the first bytes of its data, since a program's can be megabytes. */
  public Optional<Account> head(Address address, int length) {
    rpc.catchUp();
    var settings = Map.of("encoding", "base64", "dataSlice", Map.of("offset", 0, "length", length));
    return rpc.nodes()
        .ask(
            node ->
                readCurrent(
                    node, "getAccountInfo", address, settings, value -> value.account(address)));
  }

  /**
   * One entry for each address, in order. Up to a hundred are read at the same slot, or as many as
   * the node allows in one request. No entry is older than the one before it.
   */
  public List<Optional<Account>> accounts(List<Address> addresses) {
    if (rpc.needsOperation()) {
      return rpc.inOneOperation(() -> accounts(addresses));
    }
    rpc.catchUp();
    var accounts = new ArrayList<Optional<Account>>();
    while (accounts.size() < addresses.size()) {
      List<Address> rest = addresses.subList(accounts.size(), addresses.size());
      int wanted = Math.min(rest.size(), MAX_ACCOUNTS_PER_REQUEST);
      accounts.addAll(
          rpc.nodes()
              .ask(
                  node ->
                      node.withinListCap(
                          ACCOUNTS, wanted, size -> fetchPage(node, rest.subList(0, size)))));
    }
    return accounts;
  }

  private List<Optional<Account>> fetchPage(Node node, List<Address> page) {
    return readCurrent(node, ACCOUNTS, page, BASE64, value -> readPage(page, value.items()));
  }

  private static List<Optional<Account>> readPage(List<Address> page, List<Json> values) {
    if (values.size() != page.size()) {
      throw new IllegalArgumentException(page.size() + " accounts were expected");
    }
    var accounts = new ArrayList<Optional<Account>>();
    for (int i = 0; i < page.size(); i++) {
      accounts.add(values.get(i).account(page.get(i)));
    }
    return accounts;
  }

  /** Makes a read whose answer names its slot, and refuses an answer from before the newest one. */
  private <T> T readCurrent(
      Node node, String method, Object subject, Map<String, ?> settings, Function<Json, T> reader) {
    long oldestSlot = rpc.newestSlot();
    return node.call(
        method,
        List.of(subject, rpc.settings(settings)),
        result -> {
          long slot = currentSlot(result.get("context"), oldestSlot);
          T value = reader.apply(result.get("value"));
          rpc.observe(slot);
          return value;
        });
  }

  /** A provider's cache or index can answer without looking at minContextSlot. */
  private static long currentSlot(Json context, long oldestSlot) {
    long slot = context.get("slot").number();
    if (slot < oldestSlot) {
      throw new RpcNodeException(
          RpcNodeException.Kind.BEHIND,
          "is behind: it answered from slot " + slot + ", and slot " + oldestSlot + " is needed");
    }
    return slot;
  }

  /** In lamports. */
  public long balance(Address address) {
    rpc.catchUp();
    return rpc.nodes()
        .ask(node -> readCurrent(node, "getBalance", address, Map.of(), Json::number));
  }

  /** The lamports that an account with this many bytes of data must hold. */
  public long rent(int size) {
    return rpc.nodes().call("getMinimumBalanceForRentExemption", List.of(size), Json::number);
  }

  /**
   * Streams a program's accounts into a collector, so that the whole response is never in memory.
   * If the response is cut off, collection restarts from the beginning.
   *
   * @param filters up to four, made by {@link #sizeIs} and {@link #bytesAt}
   */
  public <A, R> R programAccounts(
      Address program, List<Map<String, ?>> filters, Collector<Account, A, R> collector) {
    rpc.catchUp();
    long oldestSlot = rpc.newestSlot();
    var settings = Map.of("encoding", "base64", "filters", filters, "withContext", true);
    var params = List.of(program, rpc.settings(settings));
    Duration left = rpc.timeLeft();
    // A scan is slow and large, so a second node is asked only when the first has failed.
    return rpc.nodes()
        .askHedged(
            node ->
                node.stream(
                    "getProgramAccounts",
                    params,
                    left,
                    parser -> collectCurrent(parser, collector, oldestSlot)),
            left,
            left,
            false);
  }

  public static Map<String, ?> sizeIs(int size) {
    return Map.of("dataSize", size);
  }

  public static Map<String, ?> bytesAt(int offset, byte[] bytes) {
    String text = Base64.getEncoder().encodeToString(bytes);
    return Map.of("memcmp", Map.of("offset", offset, "bytes", text, "encoding", "base64"));
  }

  /** A provider that ignores withContext sends the bare list, whose age cannot be checked. */
  private static <A, R> R collectCurrent(
      JsonParser parser, Collector<Account, A, R> collector, long oldestSlot) {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      return collect(parser, collector);
    }
    R collected = null;
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      parser.nextToken();
      switch (name) {
        case "context" -> currentSlot(Json.read(parser), oldestSlot);
        case "value" -> collected = collect(parser, collector);
        default -> parser.skipChildren();
      }
    }
    if (collected == null) {
      throw new IllegalArgumentException("a list was expected");
    }
    return collected;
  }

  private static <A, R> R collect(JsonParser parser, Collector<Account, A, R> collector) {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      throw new IllegalArgumentException("a list was expected");
    }
    A gathered = collector.supplier().get();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (Thread.currentThread().isInterrupted()) {
        throw RpcNodeException.retryable("had its request cancelled");
      }
      if (parser.streamReadInputSource() instanceof ReplyBody body) {
        body.startEntry();
      }
      Json entry = Json.read(parser);
      entry
          .get("account")
          .account(entry.get("pubkey").address())
          .ifPresent(account -> collector.accumulator().accept(gathered, account));
    }
    return collector.finisher().apply(gathered);
  }
}
