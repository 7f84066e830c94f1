package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.Checks.require;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import dev.ratectl.bench.lab.Crowd;
import dev.ratectl.bench.lab.Lab;
import dev.ratectl.bench.lab.Launcher;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.plane.Web2Plane;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/**
 * Five minutes of load on two gateways, in ten phases. Their heaps are measured after each phase.
 * Redis is killed at the start of the sixth phase, and restarts empty five seconds later.
 */
public final class Soak {
  private static final int SPELLS = 10;
  private static final Duration SPELL = Duration.ofSeconds(30);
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

  private final Lab lab;
  private final LongAdder limited = new LongAdder();
  private final LongAdder duringOutage = new LongAdder();
  private final LongAdder atOtherTimes = new LongAdder();
  private final AtomicLong lastFailure = new AtomicLong();
  private volatile boolean outageSpell;

  private Soak(Lab lab) {
    this.lab = lab;
  }

  public static Row measure(Lab lab) throws IOException {
    Launcher small = lab.ratectl().withHeap(256);
    try (Web2Plane plane = lab.plane(RuleFile.parse(RULES, "the soak's rules").rules());
        Server one = Server.ratectl(lab, small, plane.namespace());
        Server two = Server.ratectl(lab, small, plane.namespace());
        Connections toOne = new Connections(one);
        Connections toTwo = new Connections(two)) {
      return new Soak(lab).run(List.of(one, two), List.of(toOne, toTwo));
    }
  }

  private Row run(List<Server> servers, List<Connections> connections) {
    List<Double> speeds = new ArrayList<>();
    List<Double> heaps = new ArrayList<>();
    double recovery = 0;
    for (int spell = 0; spell < SPELLS; spell++) {
      outageSpell = spell == SPELLS / 2;
      CompletableFuture<Long> restart = outageSpell ? restartRedis() : null;
      speeds.add(
          Crowd.during(SPELL, thread -> ask(connections.get(thread % 2), thread)).perSecond());
      if (restart != null) {
        recovery = (lastFailure.get() - restart.join()) / 1e9;
      }
      heaps.add(servers.stream().mapToDouble(Server::liveMegabytes).max().orElseThrow());
    }
    require(limited.sum() > 0 && duringOutage.sum() > 0, "The soak saw no denial, or no outage.");
    // The outage fills the bounded local counters, so each half is compared with its own start.
    Figure before = new Figure("live heap before the outage", "MB", heaps.subList(0, SPELLS / 2));
    Figure after = new Figure("live heap after it", "MB", heaps.subList(SPELLS / 2, SPELLS));
    return Row.of(
        List.of(
            new Figure("both gateways", "requests/s", speeds),
            before,
            after,
            Figure.of("on_failure answers in the outage", "", duringOutage.doubleValue()),
            Figure.of("on_failure answers at other times", "", atOtherTimes.doubleValue())),
        Target.atMost(
            1.1, "times the heap at the start of a half", Math.max(growth(before), growth(after))),
        Target.atMost(3, "s from Redis's return to the last on_failure answer", recovery));
  }

  /** Kills and restarts Redis. The future completes with the time at which it is running again. */
  private CompletableFuture<Long> restartRedis() {
    return CompletableFuture.runAsync(
            lab::killRedis, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS))
        .thenApplyAsync(
            killed -> {
              lab.redisUri();
              return System.nanoTime();
            },
            CompletableFuture.delayedExecutor(OUTAGE.toSeconds(), TimeUnit.SECONDS));
  }

  /**
   * On this route, on_failure gives a response without a count: 429 for deny, and 200 for allow.
   */
  private void ask(Connections connections, int thread) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    String path = PATHS.get(random.nextInt(PATHS.size()));
    Connections.Answer answer = connections.check(thread, random.nextInt(CALLERS), path);
    boolean counted = answer.remaining() >= 0;
    boolean right =
        switch (path) {
          case "/local" -> counted && answer.status() == 200;
          case "/allow" -> answer.status() == 200;
          case "/deny" -> answer.status() == (counted ? 200 : 429);
          default -> answer.remaining() == 0 && (answer.status() == 200 || answer.status() == 429);
        };
    if (!right) {
      throw new IllegalStateException(path + " got " + answer + ".");
    }
    if (!counted) {
      (outageSpell ? duringOutage : atOtherTimes).increment();
      lastFailure.set(System.nanoTime());
    } else if (answer.status() == 429) {
      limited.increment();
    }
  }

  private static double growth(Figure heap) {
    return heap.highest() / heap.rounds().get(0);
  }
}
