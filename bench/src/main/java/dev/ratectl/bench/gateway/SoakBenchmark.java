package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.LoadThreads;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.plane.Web2Plane;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/**
 * Five minutes of load on two gateways, in ten phases. Their heaps are measured after each phase.
 * Redis is killed at the start of the sixth phase, and restarts empty five seconds later. The
 * {@link OutageRestartCheck} follows.
 */
public final class SoakBenchmark {
  private static final int PHASES = 10;
  private static final Duration PHASE_DURATION = Duration.ofSeconds(30);
  private static final Duration OUTAGE = Duration.ofSeconds(5);
  private static final int CALLERS = 10_000;
  private static final List<String> PATHS = List.of("/local", "/allow", "/deny", "/tight");
  private static final String RULES =
      """
      fallback: { limit: 1, window: 1h, on_failure: deny }
      rules:
        - { name: local, target: ip, endpoint: /local, limit: 100000, window: 10s }
        - { name: allow, target: ip, endpoint: /allow, limit: 100000, window: 10s,
            algorithm: sliding_window, on_failure: allow }
        - { name: deny, target: ip, endpoint: /deny, limit: 100000, window: 10s,
            algorithm: token_bucket, on_failure: deny }
        - { name: tight, target: ip, endpoint: /tight, limit: 1, window: 10s }
      """;

  private final BenchmarkEnvironment environment;
  private final LongAdder limited = new LongAdder();
  private final LongAdder duringOutage = new LongAdder();
  private final LongAdder atOtherTimes = new LongAdder();
  private final AtomicLong lastFailure = new AtomicLong();
  private volatile boolean outagePhase;

  private SoakBenchmark(BenchmarkEnvironment environment) {
    this.environment = environment;
  }

  public static BenchmarkResult measure(BenchmarkEnvironment environment) throws IOException {
    try (SoakStores stores = new SoakStores(environment)) {
      try (Web2Plane plane = stores.open()) {
        RuleSet rules = RuleFile.parse(RULES, "the soak's rules").rules();
        plane.revisions().apply(plane.revisions().plan(rules, OptionalLong.empty()), "bench", null);
      }
      try (HttpServerProcess one = stores.startGateway();
          HttpServerProcess two = stores.startGateway();
          RawHttpConnections toOne = new RawHttpConnections(one);
          RawHttpConnections toTwo = new RawHttpConnections(two)) {
        return new SoakBenchmark(environment).run(stores, List.of(one, two), List.of(toOne, toTwo));
      }
    }
  }

  private BenchmarkResult run(
      SoakStores stores, List<HttpServerProcess> servers, List<RawHttpConnections> connections)
      throws IOException {
    List<Double> speeds = new ArrayList<>();
    List<Double> heaps = new ArrayList<>();
    double recovery = 0;
    for (int phase = 0; phase < PHASES; phase++) {
      outagePhase = phase == PHASES / 2;
      CompletableFuture<Long> restart = outagePhase ? restartRedis() : null;
      speeds.add(
          LoadThreads.runFor(
                  PHASE_DURATION, thread -> sendAndCheck(connections.get(thread % 2), thread))
              .perSecond());
      if (restart != null) {
        recovery = (lastFailure.get() - restart.join()) / 1e9;
      }
      heaps.add(servers.stream().mapToDouble(HttpServerProcess::liveMegabytes).max().orElseThrow());
    }
    require(limited.sum() > 0 && duringOutage.sum() > 0, "The soak saw no denial, or no outage.");
    long refused = new OutageRestartCheck(environment, stores).run(servers.get(0), servers.get(1));
    // The outage fills the bounded local counters, so each half is compared with its own start.
    BenchmarkMeasurement before =
        new BenchmarkMeasurement("live heap before the outage", "MB", heaps.subList(0, PHASES / 2));
    BenchmarkMeasurement after =
        new BenchmarkMeasurement("live heap after it", "MB", heaps.subList(PHASES / 2, PHASES));
    return BenchmarkResult.of(
        List.of(
            new BenchmarkMeasurement("both gateways", "requests/s", speeds),
            before,
            after,
            BenchmarkMeasurement.of(
                "on_failure answers in the outage", "", duringOutage.doubleValue()),
            BenchmarkMeasurement.of(
                "on_failure answers at other times", "", atOtherTimes.doubleValue()),
            BenchmarkMeasurement.of("refused by the pause, none let in", "", (double) refused)),
        BenchmarkTarget.atMost(
            1.1, "times the heap at the start of a half", Math.max(growth(before), growth(after))),
        BenchmarkTarget.atMost(3, "s from Redis's return to the last on_failure answer", recovery));
  }

  /** Kills and restarts Redis. The future completes with the time at which it is running again. */
  private CompletableFuture<Long> restartRedis() {
    return CompletableFuture.runAsync(
            environment::killRedis, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS))
        .thenApplyAsync(
            killed -> {
              environment.redisUri();
              return System.nanoTime();
            },
            CompletableFuture.delayedExecutor(OUTAGE.toSeconds(), TimeUnit.SECONDS));
  }

  /**
   * On this route, on_failure gives a response without a count: 429 for deny, and 200 for allow.
   */
  private void sendAndCheck(RawHttpConnections connections, int thread) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    String path = PATHS.get(random.nextInt(PATHS.size()));
    RawHttpConnections.Response response = connections.check(thread, random.nextInt(CALLERS), path);
    boolean counted = response.remaining() >= 0;
    boolean correct =
        switch (path) {
          case "/local" -> counted && response.status() == 200;
          case "/allow" -> response.status() == 200;
          case "/deny" -> response.status() == (counted ? 200 : 429);
          default ->
              response.remaining() == 0 && (response.status() == 200 || response.status() == 429);
        };
    if (!correct) {
      throw new IllegalStateException(path + " got " + response + ".");
    }
    if (!counted) {
      (outagePhase ? duringOutage : atOtherTimes).increment();
      lastFailure.set(System.nanoTime());
    } else if (response.status() == 429) {
      limited.increment();
    }
  }

  private static double growth(BenchmarkMeasurement heap) {
    return heap.highest() / heap.rounds().get(0);
  }
}
