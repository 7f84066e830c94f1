package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.LoadThreads;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.plane.Web2Plane;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * The end of the soak. The namespace is paused, both stores and one gateway are killed, and that
 * gateway starts again. No request may pass until the resume, while first an empty Redis and then
 * MongoDB return.
 */
record OutageRestartCheck(BenchmarkEnvironment environment, SoakStores stores) {
  private static final Duration STEP = Duration.ofSeconds(7);
  private static final Duration TIME_TO_SAVE = Duration.ofSeconds(1);

  /** Returns the number of requests that the pause refused. Any other answer is a failure. */
  long run(HttpServerProcess survivor, HttpServerProcess victim) throws IOException {
    apply(Action.pause());
    awaitPaused(true, List.of(survivor, victim));
    LockSupport.parkNanos(TIME_TO_SAVE.toNanos());
    environment.killRedis();
    stores.killMongo();
    victim.process().destroyForcibly().onExit().join();
    try (HttpServerProcess restarted = stores.startGateway();
        RawHttpConnections toSurvivor = new RawHttpConnections(survivor);
        RawHttpConnections toRestarted = new RawHttpConnections(restarted)) {
      List<RawHttpConnections> both = List.of(toSurvivor, toRestarted);
      long refused = expectPause(both, "while both stores were down");
      environment.redisUri();
      refused += expectPause(both, "after Redis had returned empty");
      stores.startMongo();
      refused += expectPause(both, "after MongoDB had returned");
      apply(Action.resume());
      awaitPaused(false, List.of(survivor, restarted));
      return refused;
    }
  }

  private void apply(Action action) {
    try (Web2Plane plane = stores.open()) {
      plane.incidents().apply(plane.incidents().plan(action), "bench", null);
    }
  }

  private static long expectPause(List<RawHttpConnections> gateways, String when) {
    return LoadThreads.runFor(
            STEP,
            thread ->
                require(
                    isPaused(gateways.get(thread % 2), thread),
                    "The pause was lifted " + when + "."))
        .calls();
  }

  private static void awaitPaused(boolean paused, List<HttpServerProcess> gateways)
      throws IOException {
    long end = System.nanoTime() + BenchmarkEnvironment.TIMEOUT.toNanos();
    for (HttpServerProcess gateway : gateways) {
      try (RawHttpConnections connections = new RawHttpConnections(gateway)) {
        while (isPaused(connections, 0) != paused) {
          require(System.nanoTime() - end < 0, "A gateway missed the pause or the resume.");
          LockSupport.parkNanos(10_000_000);
        }
      }
    }
  }

  /** This rule allows on failure, so only a pause refuses it without a count. */
  private static boolean isPaused(RawHttpConnections connections, int thread) {
    RawHttpConnections.Response response = connections.check(thread, thread, "/allow");
    return response.status() != 200 && response.remaining() < 0;
  }
}
