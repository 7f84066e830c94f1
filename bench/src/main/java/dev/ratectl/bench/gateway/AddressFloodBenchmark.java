package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.LoadThreads;
import dev.ratectl.bench.lab.LoadTotals;
import dev.ratectl.bench.lab.RatectlLauncher;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.Web2Plane;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Floods a gateway from a million addresses. Each is allowed once and denied once, because the
 * gateway caches denials.
 */
public final class AddressFloodBenchmark {
  private static final int ADDRESSES = 1_000_000;
  private static final int HEAP_MEGABYTES = 256;

  private AddressFloodBenchmark() {}

  public static BenchmarkResult measure(BenchmarkEnvironment environment) throws IOException {
    Quota once = Quota.of(Algorithm.FIXED_WINDOW, 1, new Window(3_600));
    RatectlLauncher small = environment.ratectl().withHeap(HEAP_MEGABYTES);
    try (Web2Plane plane = environment.plane(RuleSet.EMPTY.withFallback(once));
        HttpServerProcess server =
            HttpServerProcess.ratectl(
                environment, small, plane.namespace(), "--decision-timeout", "60s");
        RawHttpConnections connections = new RawHttpConnections(server)) {
      AtomicInteger callers = new AtomicInteger();
      LoadTotals totals =
          LoadThreads.runCalls(
              ADDRESSES,
              thread -> {
                int caller = callers.getAndIncrement();
                requireEqual(
                    "A first answer", connections.check(thread, caller, "/").status(), 200);
                requireEqual(
                    "A second answer", connections.check(thread, caller, "/").status(), 429);
              });
      return BenchmarkResult.of(
          List.of(
              BenchmarkMeasurement.of("addresses", "", (double) totals.calls()),
              BenchmarkMeasurement.of("speed", "requests/s", 2 * totals.perSecond())),
          BenchmarkTarget.atMost(
              HEAP_MEGABYTES, "MB of live heap at the end", server.liveMegabytes()));
    }
  }
}
