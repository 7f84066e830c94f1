package dev.ratectl.chain.testing;

import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.transaction.Instruction;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A node that stopped following the cluster when this object was created. It returns the accounts,
 * blockhash and height of that moment, knows no later transaction, and forwards none.
 */
public final class StaleNode implements FaultyProxy.Behaviour {
  private final long slot;
  private final Map<String, Reply> frozen = new HashMap<>();
  private final Map<String, Json> accounts = new HashMap<>();

  public StaleNode(String upstream, Address... shown) {
    var node = new Call("", Json.parse("[]"), upstream);
    var confirmed = Map.of("commitment", "confirmed", "encoding", "base64");
    for (String method : List.of("getSlot", "getEpochInfo", "getLatestBlockhash")) {
      frozen.put(method, node.ask(method, List.of(Map.of("commitment", "confirmed"))));
    }
    slot = frozen.get("getLatestBlockhash").result().get("context").get("slot").number();
    for (Address address : shown) {
      accounts.put(
          address.toString(),
          node.ask("getAccountInfo", List.of(address, confirmed)).result().get("value"));
    }
    // What a test does next must fall into a slot that this node has not seen.
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                node.ask("getSlot", List.of(Map.of("commitment", "confirmed"))).result().number()
                    > slot);
  }

  /**
   * Returns a provider that has this node and a healthy one behind one URL. This node answers every
   * read that it is new enough for, and transactions reach the cluster.
   */
  public FaultyProxy.Behaviour behindOneUrl() {
    return call -> isRead(call) && hasReached(call) ? answer(call) : call.forward();
  }

  private static boolean isRead(Call call) {
    return call.is("getMultipleAccounts") || call.is("getSlot") || call.is("getLatestBlockhash");
  }

  private boolean hasReached(Call call) {
    return call.params().items().stream()
        .map(param -> param.get("minContextSlot"))
        .allMatch(minSlot -> minSlot.isNull() || minSlot.number() <= slot);
  }

  @Override
  public Reply answer(Call call) {
    if (!hasReached(call)) {
      return Reply.error(-32016, "Minimum context slot has not been reached");
    }
    return switch (call.method()) {
      case "sendTransaction" -> call.acceptAndDrop();
      case "getSignatureStatuses" -> atSlot(Collections.singletonList(null));
      case "getTransaction" -> Reply.result(null);
      case "getMultipleAccounts" ->
          atSlot(
              call.params().get(0).items().stream()
                  .map(address -> accounts.get(address.text()))
                  .toList());
      case "simulateTransaction" -> atSlot(unchanged(call));
      default -> frozen.containsKey(call.method()) ? frozen.get(call.method()) : call.forward();
    };
  }

  /** Simulates an admin instruction as the stale state would: it reports that nothing changed. */
  private static Map<String, Object> unchanged(Call call) {
    List<Instruction> instructions = call.transaction().message().instructions();
    String returned =
        "Program return: " + instructions.get(instructions.size() - 1).program() + " AA==";
    return Map.of("logs", List.of(returned), "unitsConsumed", 1_200);
  }

  private Reply atSlot(Object value) {
    return Reply.result(Map.of("context", Map.of("slot", slot), "value", value));
  }
}
