package dev.ratectl.bench.decisions;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import dev.ratectl.bench.lab.Lab;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.sync.RedisCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The benchmarks that time rate-limit decisions. */
public record Decisions(Lab lab, Rounds rounds) {
  private static final Duration ROUND = Duration.ofMillis(1_500);
  private static final Workload SPREAD = new Workload(10_000, Quota.MAX_SLIDING_LIMIT);

  public Row spread() {
    return againstPeers(SPREAD, 0, 4);
  }

  public Row hotKey() {
    return againstPeers(new Workload(1, 1_000_000_000), 0, 1);
  }

  public Row deniedFlood() {
    return againstPeers(new Workload(100, 5), 5, 10);
  }

  public Row latency() {
    try (Field field = everyone(SPREAD)) {
      List<Figure> figures = field.latency(rounds, ROUND.dividedBy(2));
      field.audit();
      double ratio = figures.get(0).median() / figures.get(figures.size() - 1).median();
      return Row.comparing(figures, Target.atMost(1.5, "times a bare INCR", ratio));
    }
  }

  /**
   * Measures each algorithm's speed, and the Redis memory of a caller who has made five requests.
   */
  public Row algorithms() {
    List<Figure> figures = new ArrayList<>();
    try (Field field = new Field(SPREAD, eachAlgorithm(SPREAD))) {
      figures.addAll(field.throughput(rounds, ROUND));
      field.audit();
    }
    Workload few = new Workload(1_000, 100);
    List<RatectlContender> contenders = eachAlgorithm(few);
    double mostKeys = 0;
    try (Field field = new Field(few, contenders);
        RedisClient client = RedisClient.create(lab.redisUri())) {
      field.spend(5);
      RedisCommands<String, String> redis = client.connect().sync();
      for (RatectlContender contender : contenders) {
        List<String> keys = redis.keys("ratectl:" + contender.namespace() + ":*");
        double bytes = keys.stream().mapToDouble(redis::memoryUsage).sum();
        figures.add(Figure.of(contender.name(), "bytes a caller", bytes / few.callers()));
        mostKeys = Math.max(mostKeys, (double) keys.size() / few.callers());
      }
      field.audit();
    }
    return Row.of(figures, Target.atMost(1, "keys a caller", mostKeys));
  }

  private Row againstPeers(Workload workload, long spentBefore, double factor) {
    try (Field field = everyone(workload)) {
      field.spend(spentBefore);
      List<Figure> figures = field.throughput(rounds, ROUND);
      field.audit();
      List<Figure> peers = figures.subList(1, figures.size() - 1);
      double best = peers.stream().mapToDouble(Figure::median).max().orElseThrow();
      double ratio = figures.get(0).median() / best;
      return Row.comparing(
          figures, Target.atLeast(factor, "times the fastest peer in this run", ratio));
    }
  }

  /** The order is ratectl, then the peers, and last the bare INCR baseline. */
  private Field everyone(Workload workload) {
    String redis = lab.redisUri();
    return new Field(
        workload,
        List.of(
            new RatectlContender("ratectl", lab, workload, Algorithm.FIXED_WINDOW),
            new Bucket4jContender(redis, workload, false),
            new Bucket4jContender(redis, workload, true),
            new RedissonContender(redis, workload),
            new IncrContender(redis, workload)));
  }

  private List<RatectlContender> eachAlgorithm(Workload workload) {
    return Stream.of(Algorithm.values())
        .map(algorithm -> new RatectlContender(algorithm.toString(), lab, workload, algorithm))
        .toList();
  }
}
