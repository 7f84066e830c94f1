package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;
import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.LatencyRound;
import dev.ratectl.bench.figures.RoundResults;
import dev.ratectl.bench.figures.ThroughputRound;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.CompletedProcess;
import dev.ratectl.bench.lab.LoadThreads;
import dev.ratectl.bench.lab.LoadTotals;
import dev.ratectl.bench.lab.OpenLoopLoad;
import dev.ratectl.bench.lab.ThroughputMeter;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Loads several servers in turn with checks for 10,000 callers. Every status is checked, and so are
 * the counts at the end.
 */
final class GatewayGroup implements AutoCloseable {
  private static final int CALLERS = 10_000;
  private static final int WARM_UP_CONNECTIONS = 4;

  /** The shortest run that wrk makes. */
  private static final Duration ROUND = Duration.ofSeconds(1);

  private final Path script;
  private final List<GatewayContender> contenders = new ArrayList<>();
  private final Map<GatewayContender, Long> answered = new HashMap<>();

  /** When wrk stops, each connection may have a request under way that it does not count. */
  private final Map<GatewayContender, Long> maxAbandoned = new HashMap<>();

  GatewayGroup(BenchmarkEnvironment environment) throws IOException {
    script = environment.file("callers.lua");
    try (InputStream text = requireNonNull(GatewayGroup.class.getResourceAsStream("callers.lua"))) {
      Files.copy(text, script, REPLACE_EXISTING);
    }
  }

  void add(GatewayContender contender) {
    contenders.add(contender);
  }

  RoundResults<ThroughputRound> throughput(BenchmarkRounds rounds) {
    for (GatewayContender contender : contenders) {
      wrk(contender, WARM_UP_CONNECTIONS, contender.warmUp());
      wrk(contender, LoadThreads.THREADS, contender.warmUp());
    }
    return rounds.alternate(
        contenders,
        GatewayContender::name,
        contender -> {
          try (ThroughputMeter meter = new ThroughputMeter(contender.redis())) {
            return meter.measure(
                contender.server().processes(), () -> wrk(contender, LoadThreads.THREADS, ROUND));
          }
        });
  }

  /** wrk waits for each answer before its next request, so it cannot offer a fixed rate. */
  RoundResults<LatencyRound> latency(OpenLoopLoad load, BenchmarkRounds rounds) {
    return rounds.alternate(
        contenders,
        GatewayContender::name,
        contender -> {
          try (RawHttpConnections connections = new RawHttpConnections(contender.server())) {
            answered.merge(contender, (long) load.calls(), Long::sum);
            return load.runBlocking(
                thread -> check(contender, connections, thread, randomCaller()));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  void verifyCounts() throws IOException {
    for (GatewayContender contender : contenders) {
      long spent = 0;
      try (RawHttpConnections connections = new RawHttpConnections(contender.server())) {
        for (int caller = 0; caller < CALLERS; caller++) {
          String answer = check(contender, connections, 0, caller);
          spent += GatewayContender.LIMIT - 1 - contender.protocol().remaining(answer);
        }
      }
      long answers = answered.getOrDefault(contender, 0L);
      require(
          spent >= answers && spent <= answers + maxAbandoned.getOrDefault(contender, 0L),
          "%s counted %d requests, but answered %d.".formatted(contender.name(), spent, answers));
    }
  }

  @Override
  public void close() {
    contenders.forEach(contender -> contender.server().close());
  }

  private LoadTotals wrk(GatewayContender contender, int connections, Duration time) {
    CheckProtocol protocol = contender.protocol();
    String url = "http://" + Ports.LOOPBACK + ":" + contender.server().port() + protocol.path();
    ProcessBuilder wrk =
        new ProcessBuilder("wrk", "-t1", "-c" + connections, "-d" + time.toSeconds());
    wrk.command().addAll(List.of("-s", script.toString(), url));
    wrk.command().addAll(List.of("--", Integer.toString(CALLERS), protocol.bodyFormat()));
    String output = CompletedProcess.run(wrk).output().strip();
    String[] totals = output.substring(output.lastIndexOf("totals")).split(" ", -1);
    long requests = Long.parseLong(totals[1]);
    requireEqual("Failed requests to " + contender.name(), Long.parseLong(totals[3]), 0);
    answered.merge(contender, requests, Long::sum);
    maxAbandoned.merge(contender, (long) connections, Long::sum);
    return new LoadTotals(requests, Long.parseLong(totals[2]) * 1_000);
  }

  private static String check(
      GatewayContender contender, RawHttpConnections connections, int thread, int caller) {
    CheckProtocol protocol = contender.protocol();
    var response = connections.post(thread, protocol.path(), protocol.body(caller));
    requireEqual("The status of a check", response.status(), 200);
    return response.body();
  }

  private static int randomCaller() {
    return ThreadLocalRandom.current().nextInt(CALLERS);
  }
}
