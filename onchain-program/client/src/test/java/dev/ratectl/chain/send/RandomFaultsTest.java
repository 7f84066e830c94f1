package dev.ratectl.chain.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Tests the sender's guarantees under random faults, with blockhashes that really expire. Each run
 * transfers a fixed amount to its own address, so that the balance shows how often the run landed.
 * A seed determines a run's faults and their probabilities, but not the thread interleaving.
 */
class RandomFaultsTest {
  private static final int RUNS = 500;
  private static final int CONCURRENT_RUNS = 16;
  private static final long AMOUNT = 1_000_000;

  private enum RunOutcome {
    DONE,
    FAILED,
    UNKNOWN
  }

  private record Run(int seed, Address receiver, RunOutcome outcome, int signings) {}

  private final TestChain chain = FastChain.chain();
  private final Keypair payer = chain.funded();

  @Test
  void nothingLandsTwiceAndNeitherSuccessNorFailureIsEverUntrue()
      throws InterruptedException, ExecutionException {
    List<Run> runs = new ArrayList<>();
    ExecutorService threads = Executors.newFixedThreadPool(CONCURRENT_RUNS);
    try {
      for (Future<Run> run :
          threads.invokeAll(
              IntStream.range(0, RUNS).<Callable<Run>>mapToObj(seed -> () -> run(seed)).toList())) {
        runs.add(run.get());
      }
    } finally {
      threads.shutdownNow();
    }
    long last = height();
    await().atMost(Duration.ofMinutes(2)).until(() -> height() > last + 160);

    List<Optional<Account>> receivers =
        chain.rpc().reads().accounts(runs.stream().map(Run::receiver).toList());
    for (Run run : runs) {
      long landings = receivers.get(run.seed()).map(Account::lamports).orElse(0L) / AMOUNT;
      assertThat(landings)
          .as("landings of %s", run)
          .isBetween(
              run.outcome() == RunOutcome.DONE ? 1L : 0L,
              run.outcome() == RunOutcome.FAILED ? 0L : 1L);
    }
    assertThat(runs).extracting(Run::outcome).contains(RunOutcome.values());
    assertThat(runs)
        .as("runs that had to sign again")
        .anyMatch(run -> run.signings() > 1 && run.outcome() == RunOutcome.DONE);
  }

  private Run run(int seed) {
    var random = new Random(seed * 0x9E3779B97F4A7C15L);
    Address receiver = Address.ZERO.derive(new ByteWriter().u32(seed).toBytes());
    List<FaultyProxy> nodes = new ArrayList<>();
    for (int i = random.nextInt(2); i >= 0; i--) {
      nodes.add(new FaultyProxy(chain.url(), new RandomFaults(random.nextLong())));
    }
    Duration timeout = Duration.ofMillis(random.nextInt(8) == 0 ? 20 + random.nextInt(600) : 5_000);
    Sender sender =
        new Sender(
            FastChain.rpc(timeout, nodes.stream().map(FaultyProxy::url).toArray(String[]::new)),
            OptionalInt.of(0));
    Draft draft = Draft.of(payer, NativeInstructions.transfer(payer.address(), receiver, AMOUNT));
    RunOutcome outcome = RunOutcome.DONE;
    try {
      if (random.nextInt(4) == 0) {
        sender.sendUrgently(draft);
      } else {
        sender.send(draft);
      }
    } catch (ChainException e) {
      outcome = RunOutcome.valueOf(e.kind().name());
    } finally {
      nodes.forEach(FaultyProxy::close);
    }
    int signings = (int) nodes.stream().flatMap(node -> node.sent().stream()).distinct().count();
    return new Run(seed, receiver, outcome, signings);
  }

  private long height() {
    return chain.rpc().nodes().call("getBlockHeight", List.of(), Json::number);
  }

  /** The faults of one node in one run. */
  private static final class RandomFaults implements FaultyProxy.Behaviour {
    private final Random random;
    private final int faultsInTen;
    private final boolean losesFirstTransaction;
    private final boolean refusesSends;
    private final long lag;
    private final boolean statusesAlwaysLag;
    private final AtomicReference<Signature> first = new AtomicReference<>();

    RandomFaults(long seed) {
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
      boolean behind =
          (statusesAlwaysLag && call.is("getSignatureStatuses")) || random.nextBoolean();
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
}
