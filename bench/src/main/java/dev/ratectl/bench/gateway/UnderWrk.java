package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.Checks.require;
import static dev.ratectl.bench.figures.Checks.requireEqual;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import dev.ratectl.bench.lab.Crowd;
import dev.ratectl.bench.lab.Lab;
import dev.ratectl.bench.lab.Run;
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
public final class UnderWrk {
  private static final int CALLERS = 10_000;
  private static final long LIMIT = 1_000_000;
  private static final long WINDOW_SECONDS = 3_600;

  /** The JIT compiler gets only the CPU time that the load leaves, so the JVM warms up slowly. */
  private static final Rounds ROUNDS = new Rounds(5, 5);

  private final Path script;
  private final Map<Server, Long> answered = new HashMap<>();

  private UnderWrk(Path script) {
    this.script = script;
  }

  public static Row measure(Lab lab) throws IOException {
    UnderWrk wrk = new UnderWrk(lab.file("callers.lua"));
    try (InputStream text = requireNonNull(UnderWrk.class.getResourceAsStream("callers.lua"))) {
      Files.copy(text, wrk.script, REPLACE_EXISTING);
    }
    Quota quota = Quota.of(Algorithm.FIXED_WINDOW, LIMIT, new Window(WINDOW_SECONDS));
    int cores = Runtime.getRuntime().availableProcessors();
    try (Web2Plane plane = lab.plane(RuleSet.EMPTY.withFallback(quota));
        Server ratectl =
            Server.ratectl(lab, lab.ratectl(), plane.namespace(), "--decision-timeout", "60s");
        Server single = Server.express(lab, LIMIT, WINDOW_SECONDS, 1);
        Server cluster = Server.express(lab, LIMIT, WINDOW_SECONDS, cores)) {
      List<Server> servers = List.of(ratectl, single, cluster);
      List<Figure> figures = ROUNDS.alternate(servers, Server::name, "requests/s", wrk::perSecond);
      for (Server server : servers) {
        wrk.audit(server);
      }
      double best = Math.max(figures.get(1).median(), figures.get(2).median());
      double ratio = figures.get(0).median() / best;
      return Row.comparing(figures, Target.atLeast(1.5, "times Express", ratio));
    }
  }

  private double perSecond(Server server) {
    String url = "http://" + Ports.LOOPBACK + ":" + server.port() + Server.ROUTE + "/items";
    ProcessBuilder wrk = new ProcessBuilder("wrk", "-t1", "-c" + Crowd.THREADS, "-d3s");
    wrk.command().addAll(List.of("-s", script.toString(), url, "--", Integer.toString(CALLERS)));
    String output = Run.of(wrk).output().strip();
    String[] totals = output.substring(output.lastIndexOf("totals")).split(" ");
    requireEqual("Failed requests to " + server.name(), Long.parseLong(totals[3]), 0);
    answered.merge(server, Long.parseLong(totals[1]), Long::sum);
    return Long.parseLong(totals[1]) * 1e6 / Long.parseLong(totals[2]);
  }

  /** When a round ends, each connection may have a request under way that wrk does not count. */
  private void audit(Server server) throws IOException {
    long spent = 0;
    try (Connections connections = new Connections(server)) {
      for (int caller = 0; caller < CALLERS; caller++) {
        spent += LIMIT - 1 - connections.check(0, caller, "/items").remaining();
      }
    }
    long unseen = spent - answered.getOrDefault(server, 0L);
    require(
        unseen >= 0 && unseen <= (long) Crowd.THREADS * (ROUNDS.warmUp() + ROUNDS.measured()),
        server.name() + " counted " + unseen + " more requests than it answered.");
  }
}
