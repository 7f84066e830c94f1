package dev.ratectl.chain.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.RandomFaults;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Tests the sender's guarantees under random faults, with blockhashes that really expire. Each run
 * transfers a fixed amount to its own address, so that the balance shows how often the run landed.
 * A seed determines a run's faults and their probabilities, but not the thread interleaving.
 */
class RandomFaultsSystemTest {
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
}
