package dev.ratectl.chain.testing;

import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Sender;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes admin changes through providers that have random faults and a node that lags, and compares
 * each reported outcome with the chain. A seed determines a run's change and its faults, but not
 * the thread interleaving.
 */
public final class AdminFaultRuns {
  /** The library's result, and the exit code that the CLI gives for it. */
  public enum Outcome {
    EXIT_0,
    EXIT_1,
    EXIT_4
  }

  /**
   * One run.
   *
   * @param misled whether a lagging node served a read that showed needed work as done
   * @param truthful whether the chain agrees with the outcome
   */
  public record Run(
      int seed, List<Action> actions, Outcome outcome, boolean misled, boolean truthful) {}

  private record State(GlobalConfig config, Set<Address> blocked) {
    State after(List<Action> actions) {
      GlobalConfig next = config;
      var wallets = new HashSet<>(blocked);
      for (Action action : actions) {
        next = action.applyTo(next, config.admin());
        if (action instanceof Action.SetBlocked set && set.blocked()) {
          wallets.add(set.wallet());
        } else if (action instanceof Action.SetBlocked set) {
          wallets.remove(set.wallet());
        }
      }
      return new State(next, wallets);
    }
  }

  private record Snapshot(State state, StaleNode node) {}

  private static final int SNAPSHOTS_KEPT = 6;
  private static final int BLOCKHASH_LIFETIME_BLOCKS = 150;

  private final TestLimiter limiter;
  private final Address guardian = Keypair.generate().address();
  private final List<Address> wallets =
      Stream.generate(() -> Keypair.generate().address()).limit(2).toList();
  private final List<Snapshot> history = new ArrayList<>();

  private AdminFaultRuns(TestLimiter limiter) {
    this.limiter = limiter;
  }

  /** Runs the seeds from 0 up. Each worker has a limiter of its own. */
  public static List<Run> run(int runs, int workers) {
    String url = FastChain.chain().url();
    // Uploads that run side by side can stall for longer than this fast chain remembers a status.
    List<AdminFaultRuns> sequences =
        Stream.generate(() -> new AdminFaultRuns(TestLimiter.deploy(TestChain.at(url))))
            .limit(workers)
            .toList();
    ExecutorService threads = Executors.newFixedThreadPool(workers);
    try {
      List<CompletableFuture<List<Run>>> results =
          IntStream.range(0, workers)
              .mapToObj(
                  worker ->
                      CompletableFuture.supplyAsync(
                          () ->
                              IntStream.iterate(worker, seed -> seed < runs, seed -> seed + workers)
                                  .mapToObj(sequences.get(worker)::run)
                                  .toList(),
                          threads))
              .toList();
      return results.stream().flatMap(result -> result.join().stream()).toList();
    } finally {
      threads.shutdownNow();
    }
  }

  private Run run(int seed) {
    var random = new Random(seed * 0x9E3779B97F4A7C15L);
    State before = takeSnapshot();
    Snapshot stale = history.get(random.nextInt(history.size()));
    List<Action> actions = randomChange(random);
    var servedStaleRead = new AtomicBoolean();
    List<FaultyProxy> providers = new ArrayList<>();
    for (int i = random.nextInt(2); i >= 0; i--) {
      providers.add(limiter.proxy(provider(random.nextLong(), stale.node(), servedStaleRead)));
    }
    Duration timeout =
        Duration.ofMillis(random.nextInt(12) == 0 ? 20 + random.nextInt(300) : 5_000);
    Rpc rpc =
        FastChain.rpc(timeout, providers.stream().map(FaultyProxy::url).toArray(String[]::new));
    Outcome outcome =
        perform(new Admin(new RateLimiter(new Sender(rpc), limiter.program())), actions);
    providers.forEach(FaultyProxy::close);
    if (outcome != Outcome.EXIT_0
        && providers.stream().anyMatch(provider -> !provider.sent().isEmpty())) {
      awaitExpiry();
    }
    State now = readState();
    boolean truthful =
        switch (outcome) {
          case EXIT_0 -> now.equals(before.after(actions));
          case EXIT_1 -> now.equals(before);
          case EXIT_4 -> now.equals(before) || now.equals(before.after(actions));
        };
    boolean misled =
        servedStaleRead.get()
            && !actions.equals(List.of(new Action.SetPaused(true)))
            && actions.stream()
                .anyMatch(action -> isDone(stale.state(), action) && !isDone(before, action));
    return new Run(seed, actions, outcome, misled, truthful);
  }

  private static boolean isDone(State state, Action action) {
    return state.after(List.of(action)).equals(state);
  }

  private Outcome perform(Admin admin, List<Action> actions) {
    Actor actor = Actor.of(limiter.admin());
    try {
      if (actions.get(0).equals(new Action.SetPaused(true))) {
        admin.pause(actor);
      } else {
        admin.perform(actions, actor);
      }
      return Outcome.EXIT_0;
    } catch (ChainException e) {
      return switch (e.kind()) {
        case FAILED -> Outcome.EXIT_1;
        case UNKNOWN -> Outcome.EXIT_4;
        case BAD_INPUT -> throw e;
      };
    }
  }

  /** There are few states, so that an old one often looks like the one that is asked for. */
  private List<Action> randomChange(Random random) {
    boolean on = random.nextBoolean();
    return switch (random.nextInt(5)) {
      case 0 -> List.of(new Action.SetPaused(on));
      case 1 -> List.of(new Action.SetGuardian(on ? guardian : null));
      case 2 -> List.of(new Action.SetLimits(new LimitChange(on ? 5L : 6L, null, null, null)));
      case 3 -> List.of(new Action.SetBlocked(wallets.get(0), on));
      default -> wallets.stream().<Action>map(wallet -> new Action.SetBlocked(wallet, on)).toList();
    };
  }

  /** A load balancer that sends a share of the calls, from none to most, to the lagging node. */
  private static FaultyProxy.Behaviour provider(
      long seed, StaleNode lagging, AtomicBoolean servedStaleRead) {
    var random = new Random(seed);
    var faults = new RandomFaults(random.nextLong());
    int staleInTen = random.nextInt(4) == 0 ? 0 : 5 + random.nextInt(4);
    return call -> {
      if (random.nextInt(10) >= staleInTen) {
        return faults.answer(call);
      }
      FaultyProxy.Reply reply = lagging.answer(call);
      if (call.is("getMultipleAccounts") && !reply.result().isNull()) {
        servedStaleRead.set(true);
      }
      return reply;
    };
  }

  private State takeSnapshot() {
    Deployment deployment = limiter.direct().deployment();
    Address[] accounts =
        Stream.concat(Stream.of(deployment.config()), wallets.stream().map(deployment::bucket))
            .toArray(Address[]::new);
    State state = readState();
    history.add(new Snapshot(state, new StaleNode(limiter.chain().url(), accounts)));
    if (history.size() > SNAPSHOTS_KEPT) {
      history.remove(0);
    }
    return state;
  }

  private State readState() {
    Set<Address> blocked =
        limiter.direct().buckets(wallets).values().stream()
            .filter(ClientBucket::blocked)
            .map(ClientBucket::wallet)
            .collect(Collectors.toSet());
    return new State(limiter.config(), blocked);
  }

  /** A transaction that a provider holds back can land until its blockhash expires. */
  private void awaitExpiry() {
    long last = height() + BLOCKHASH_LIFETIME_BLOCKS + 1;
    await().atMost(Duration.ofMinutes(2)).until(() -> height() > last);
  }

  private long height() {
    return limiter.chain().rpc().nodes().call("getBlockHeight", List.of(), Json::number);
  }
}
