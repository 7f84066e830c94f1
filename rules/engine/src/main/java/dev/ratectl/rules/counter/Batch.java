package dev.ratectl.rules.counter;

import dev.ratectl.rules.redis.Script;
import dev.ratectl.rules.redis.Session;
import io.lettuce.core.RedisCommandExecutionException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The pending decisions that are sent in one script call. Equal requests are merged. */
final class Batch {
  /** Redis serves no other client during a script call, so this keeps a call to about 1 ms. */
  private static final int MOST_ORDERS = 128;

  /** The script failed on one charge, and continued with the others. */
  static final class ChargeError extends RedisCommandExecutionException {
    ChargeError(String message) {
      super(message);
    }
  }

  private final Lane lane;
  private final Map<Order, List<Ticket>> orders = new LinkedHashMap<>();
  private final AtomicBoolean inLane = new AtomicBoolean(true);
  private @Nullable Ticket newest;

  Batch(Lane lane) {
    this.lane = lane;
  }

  Batch take(Queue<Ticket> waiting) {
    for (Ticket ticket; orders.size() < MOST_ORDERS && (ticket = waiting.poll()) != null; ) {
      if (ticket.board(this)) {
        orders.computeIfAbsent(ticket.order, unused -> new ArrayList<>(1)).add(ticket);
        newest = ticket;
      }
    }
    return this;
  }

  void send(Script script, Session session) {
    if (newest == null) {
      leaveLane();
      return;
    }
    Node node = newest.node;
    List<String> keys = new ArrayList<>(orders.size());
    List<String> arguments = new ArrayList<>(orders.size() + 1);
    arguments.add(Long.toString(node.onItsClock(newest.deadline())));
    orders.forEach(
        (order, tickets) -> {
          keys.addAll(tickets.get(0).keys);
          arguments.add(order.argument(tickets.size()));
        });
    var unused =
        script
            .run(session, keys, arguments)
            .thenAccept(reply -> settle(reply, node))
            .exceptionally(this::failAll);
  }

  /** Lets the queue send its next batch. A call that is never answered must not block the queue. */
  void leaveLane() {
    if (inLane.getAndSet(false)) {
      lane.vacate();
    }
  }

  private void settle(List<Object> reply, Node node) {
    node.answered((Long) reply.get(0));
    leaveLane();
    if (reply.size() == 1) {
      // The batch arrived after its deadline, so Redis spent nothing. If the cause was only a jump
      // of Redis's clock, some threads are still waiting, so their decisions are sent again.
      lane.sendAgain(orders.values().stream().flatMap(List::stream).toList());
      return;
    }
    int index = 1;
    for (List<Ticket> tickets : orders.values()) {
      if (reply.get(index) instanceof String error) {
        tickets.forEach(ticket -> ticket.settleExceptionally(new ChargeError(error)));
        index++;
        continue;
      }
      Order order = tickets.get(0).order;
      List<Object> result = reply.subList(index, index + order.resultSize());
      for (int position = 0; position < tickets.size(); position++) {
        tickets.get(position).settle(order.verdict(result, position));
      }
      index += result.size();
    }
  }

  private @Nullable Void failAll(Throwable failure) {
    orders.values().forEach(tickets -> tickets.forEach(t -> t.settleExceptionally(failure)));
    leaveLane();
    return null;
  }
}
