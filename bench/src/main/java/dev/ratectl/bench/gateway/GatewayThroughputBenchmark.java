package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;
import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.CompletedProcess;
import dev.ratectl.bench.lab.LoadThreads;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Uses wrk to compare {@code serve} with Express and rate-limiter-flexible. */
public final class GatewayThroughputBenchmark {
  private static final int CALLERS = 10_000;
  private static final long LIMIT = 1_000_000;
  private static final long WINDOW_SECONDS = 3_600;

  /** The JIT compiler gets only the CPU time that the load leaves, so the JVM warms up slowly. */
  private static final BenchmarkRounds ROUNDS = new BenchmarkRounds(5, 5);

  private final Path script;
  private final Map<HttpServerProcess, Long> answered = new HashMap<>();

  private GatewayThroughputBenchmark(Path script) {
    this.script = script;
  }

  public static BenchmarkResult measure(BenchmarkEnvironment environment) throws IOException {
    GatewayThroughputBenchmark wrk =
        new GatewayThroughputBenchmark(environment.file("callers.lua"));
    try (InputStream text =
        requireNonNull(GatewayThroughputBenchmark.class.getResourceAsStream("callers.lua"))) {
      Files.copy(text, wrk.script, REPLACE_EXISTING);
    }
    Quota quota = Quota.of(Algorithm.FIXED_WINDOW, LIMIT, new Window(WINDOW_SECONDS));
    int cores = Runtime.getRuntime().availableProcessors();
    try (Web2Plane plane = environment.plane(RuleSet.EMPTY.withFallback(quota));
        HttpServerProcess ratectl =
            HttpServerProcess.ratectl(
                environment,
                environment.ratectl(),
                plane.namespace(),
                "--decision-timeout",
                "60s");
        HttpServerProcess single =
            HttpServerProcess.express(environment, LIMIT, WINDOW_SECONDS, 1);
        HttpServerProcess cluster =
            HttpServerProcess.express(environment, LIMIT, WINDOW_SECONDS, cores)) {
      List<HttpServerProcess> servers = List.of(ratectl, single, cluster);
      List<BenchmarkMeasurement> measurements =
          ROUNDS.alternate(servers, HttpServerProcess::name, "requests/s", wrk::perSecond);
      for (HttpServerProcess server : servers) {
        wrk.verifyCounts(server);
      }
      double best = Math.max(measurements.get(1).median(), measurements.get(2).median());
      double ratio = measurements.get(0).median() / best;
      return BenchmarkResult.comparing(
          measurements, BenchmarkTarget.atLeast(1.5, "times Express", ratio));
    }
  }

  private double perSecond(HttpServerProcess server) {
    String url =
        "http://" + Ports.LOOPBACK + ":" + server.port() + HttpServerProcess.ROUTE + "/items";
    ProcessBuilder wrk = new ProcessBuilder("wrk", "-t1", "-c" + LoadThreads.THREADS, "-d3s");
    wrk.command().addAll(List.of("-s", script.toString(), url, "--", Integer.toString(CALLERS)));
    String output = CompletedProcess.run(wrk).output().strip();
    String[] totals = output.substring(output.lastIndexOf("totals")).split(" ");
    requireEqual("Failed requests to " + server.name(), Long.parseLong(totals[3]), 0);
    answered.merge(server, Long.parseLong(totals[1]), Long::sum);
    return Long.parseLong(totals[1]) * 1e6 / Long.parseLong(totals[2]);
  }

  /** When a round ends, each connection may have a request under way that wrk does not count. */
  private void verifyCounts(HttpServerProcess server) throws IOException {
    long spent = 0;
    try (RawHttpConnections connections = new RawHttpConnections(server)) {
      for (int caller = 0; caller < CALLERS; caller++) {
        spent += LIMIT - 1 - connections.check(0, caller, "/items").remaining();
      }
    }
    long unseen = spent - answered.getOrDefault(server, 0L);
    require(
        unseen >= 0 && unseen <= (long) LoadThreads.THREADS * (ROUNDS.warmUp() + ROUNDS.measured()),
        server.name() + " counted " + unseen + " more requests than it answered.");
  }
}
