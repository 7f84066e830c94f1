package dev.ratectl.chain.testing;

import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import java.util.Collections;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** The seeded faults of one node in one run. */
public final class RandomFaults implements FaultyProxy.Behaviour {
  private final Random random;
  private final int faultsInTen;
  private final boolean losesFirstTransaction;
  private final boolean refusesSends;
  private final long lag;
  private final boolean statusesAlwaysLag;
  private final AtomicReference<Signature> first = new AtomicReference<>();

  public RandomFaults(long seed) {
    random = new Random(seed);
    faultsInTen = random.nextInt(5);
    losesFirstTransaction = random.nextInt(8) == 0;
    refusesSends = random.nextInt(25) == 0;
    lag = random.nextInt(5) == 0 ? 10 + random.nextInt(250) : 0;
    statusesAlwaysLag = random.nextBoolean();
  }

  @Override
  public Reply answer(Call call) {
    if (call.is("sendTransaction")) {
      Signature signature = call.transaction().signature();
      first.compareAndSet(null, signature);
      if (refusesSends) {
        return Reply.http(403);
      }
      if (losesFirstTransaction && signature.equals(first.get())) {
        return call.acceptAndDrop();
      }
    }
    return random.nextInt(10) < faultsInTen ? fault(call) : lagging(call);
  }

  private Reply fault(Call call) {
    boolean send = call.is("sendTransaction");
    return switch (random.nextInt(send ? 7 : 4)) {
      case 0 -> Reply.http(429);
      case 1 -> Reply.http(500 + random.nextInt(5));
      case 2 -> Reply.CONNECTION_CLOSED;
      case 3 -> forwarded(call, random.nextBoolean() ? Reply.CONNECTION_CLOSED : Reply.http(502));
      case 4 -> forwarded(call, Reply.error(-32002, "Blockhash not found"));
      case 5 -> delayed(call);
      default -> call.acceptAndDrop();
    };
  }

  private static Reply forwarded(Call call, Reply instead) {
    call.forward();
    return instead;
  }

  /** Delivers the transaction late, perhaps just as its blockhash expires. */
  private Reply delayed(Call call) {
    CompletableFuture.delayedExecutor(500 + random.nextInt(1_200), TimeUnit.MILLISECONDS)
        .execute(call::forward);
    return call.acceptAndDrop();
  }

  /** Some answers come from a back end that lags, as they can behind a load balancer. */
  private Reply lagging(Call call) {
    Reply reply = call.forward();
    boolean behind = (statusesAlwaysLag && call.is("getSignatureStatuses")) || random.nextBoolean();
    if (lag == 0 || !behind) {
      return reply;
    }
    Json result = reply.result();
    if (call.is("getEpochInfo")) {
      return Reply.result(
          Map.of(
              "absoluteSlot",
              result.get("absoluteSlot").number() - lag,
              "blockHeight",
              result.get("blockHeight").number() - lag));
    }
    if (call.is("getSignatureStatuses")) {
      long slot = result.get("context").get("slot").number() - lag;
      Json status = result.get("value").get(0);
      boolean known = !status.isNull() && status.get("slot").number() <= slot;
      return Reply.result(
          Map.of(
              "context",
              Map.of("slot", slot),
              "value",
              Collections.singletonList(known ? status : null)));
    }
    return reply;
  }
}
