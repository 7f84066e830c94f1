package dev.ratectl.bench.rules;

import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.file.StoredRuleSetCodec;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.bson.Document;

/** The benchmarks that compare a namespace with a long history and a new one, on a real mongod. */
public record HistoryBenchmarks(BenchmarkEnvironment environment) {
  private static final int PAST_INCIDENTS = 100_000;
  private static final int PAST_REVISIONS = 10_000;
  private static final int CHANGES_PER_ROUND = 50;

  /** A namespace with an operator's connection, and an enforcer on a connection of its own. */
  private final class Namespace implements AutoCloseable {
    private final String label;
    private final Web2Plane operator;
    private final Web2Plane gateway;
    private final Enforcer enforcer;
    private int changes;

    Namespace(String label, LocalServer mongod, String name) {
      this.label = label;
      PlaneSettings settings =
          PlaneSettings.of(environment.redisUri(), mongod.uri())
              .withNamespace(name)
              .withTimeout(BenchmarkEnvironment.TIMEOUT);
      operator = Web2Plane.open(settings);
      operator.incidents().restore();
      gateway = Web2Plane.open(settings);
      enforcer = gateway.startEnforcer();
    }

    /** Times a block until it is durable and the enforcer applies it. */
    double millisPerBlock() {
      return millisPerChange(
          number -> {
            String user = "new-" + number;
            Incidents incidents = operator.incidents();
            IncidentPlan plan = incidents.plan(Action.block(Subject.user(user), null));
            String warning = incidents.apply(plan, "bench", null).warning();
            requireEqual("Warnings", warning == null ? 0 : 1, 0);
            Request request = Request.of("192.0.2.7", "/").withUser(user, null);
            await(() -> enforcer.decide(request, 1).outcome() == Outcome.BLOCKED);
          });
    }

    /** Times a sync until the enforcer applies it. */
    double millisPerSync() {
      return millisPerChange(
          number -> {
            Revisions revisions = operator.revisions();
            long revision =
                revisions
                    .apply(revisions.plan(rules(number), OptionalLong.empty()), "bench", null)
                    .number();
            await(() -> enforcer.revision().number() == revision);
          });
    }

    private double millisPerChange(IntConsumer change) {
      long start = System.nanoTime();
      for (int i = 0; i < CHANGES_PER_ROUND; i++) {
        change.accept(++changes);
      }
      return (System.nanoTime() - start) / 1e6 / CHANGES_PER_ROUND;
    }

    @Override
    public void close() {
      gateway.close();
      operator.close();
    }
  }

  /** Every past incident has its own subject and is recent, so Redis holds them all too. */
  public BenchmarkResult block() {
    try (LocalServer mongod = startMongod("incidents")) {
      long yesterday = Instant.now().minus(Duration.ofDays(1)).toEpochMilli();
      fill(mongod, "ratectl_incidents", PAST_INCIDENTS, i -> pastIncident(i, yesterday + i));
      try (Namespace old = new Namespace("100,000 incidents", mongod, "old");
          Namespace fresh = new Namespace("none", mongod, "fresh")) {
        requireEqual(
            "Past blocks", old.operator.incidents().state().blocks().size(), PAST_INCIDENTS / 2);
        return compare(old, fresh, Namespace::millisPerBlock);
      }
    }
  }

  public BenchmarkResult sync() {
    try (LocalServer mongod = startMongod("revisions")) {
      String rules = StoredRuleSetCodec.write(RuleSet.EMPTY);
      fill(mongod, "ratectl_revisions", PAST_REVISIONS, i -> pastRevision(i + 1, rules));
      try (Namespace old = new Namespace("10,000 revisions", mongod, "old");
          Namespace fresh = new Namespace("none", mongod, "fresh")) {
        requireEqual("The last revision", old.enforcer.revision().number(), PAST_REVISIONS);
        return compare(old, fresh, Namespace::millisPerSync);
      }
    }
  }

  private static BenchmarkResult compare(
      Namespace old, Namespace fresh, ToDoubleFunction<Namespace> change) {
    List<BenchmarkMeasurement> measurements =
        new BenchmarkRounds(2, 7).alternate(List.of(old, fresh), one -> one.label, "ms", change);
    return BenchmarkResult.comparing(
        measurements,
        BenchmarkTarget.atMost(2, "times no history", RuleScalingBenchmarks.ratio(measurements)));
  }

  private LocalServer startMongod(String name) {
    return LocalMongo.startInstalled(environment.file("mongod-" + name), Ports.free());
  }

  private static void fill(
      LocalServer mongod, String collection, int count, IntFunction<Document> document) {
    try (MongoClient client = MongoClients.create(mongod.uri())) {
      client
          .getDatabase("ratectl")
          .getCollection(collection)
          .insertMany(IntStream.range(0, count).mapToObj(document).toList());
    }
  }

  private static Document pastIncident(int number, long time) {
    boolean active = number % 2 == 0;
    String rank = String.format(Locale.ROOT, "%015d%d999999999999999", time, active ? 1 : 0);
    String subject = "user:past-" + number;
    return past(rank + ":" + subject, time)
        .append("rank", rank)
        .append("subject", subject)
        .append("active", active)
        .append("sequence", time);
  }

  private static Document pastRevision(long number, String rules) {
    return past(String.format(Locale.ROOT, "%012d", number), number)
        .append("number", number)
        .append("rules", rules);
  }

  private static Document past(String key, long time) {
    return new Document("_id", "old:" + key)
        .append("format", 1)
        .append("namespace", "old")
        .append("author", "bench")
        .append("time", Date.from(Instant.ofEpochMilli(time)));
  }

  private static RuleSet rules(int limit) {
    String yaml = "rules: [{name: all, target: ip, limit: " + limit + ", window: 1m}]";
    return RuleFile.parse(yaml, "rules").rules();
  }

  private static void await(BooleanSupplier applied) {
    long deadline = System.nanoTime() + BenchmarkEnvironment.TIMEOUT.toNanos();
    while (!applied.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("The enforcer did not apply the change.");
      }
      LockSupport.parkNanos(100_000);
    }
  }
}
