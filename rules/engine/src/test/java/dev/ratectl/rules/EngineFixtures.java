package dev.ratectl.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Helpers that the tests of the stores share. */
public final class EngineFixtures {
  /** A generous timeout for waits that should end at once, as the machine may be very busy. */
  public static final Duration TIMEOUT = Duration.ofSeconds(60);

  private EngineFixtures() {}

  public static String namespace() {
    return "test-" + UUID.randomUUID();
  }

  /** Returns settings for a new namespace on the shared servers, where no decision times out. */
  public static PlaneSettings settings() {
    return settings(SharedServers.redisUri(), SharedServers.mongoUri(), namespace());
  }

  public static PlaneSettings settings(String redisUri, String mongoUri, String namespace) {
    return new PlaneSettings(redisUri, mongoUri, namespace, TIMEOUT, TIMEOUT);
  }

  /**
   * Returns a set with one global IP rule, named "all", that allows this many requests per hour.
   */
  public static RuleSet perHour(long count) {
    return RuleSet.of(
        Rule.of("all", Target.IP, null, Quota.of(Algorithm.FIXED_WINDOW, count, new Window(3600))));
  }

  public static RuleSet rules(String yaml) {
    return RuleFile.parse(yaml, "test").rules();
  }

  public static Revision sync(Web2Plane plane, RuleSet rules) {
    return plane
        .revisions()
        .apply(plane.revisions().plan(rules, OptionalLong.empty()), "ana", null);
  }

  public static Applied applyAction(Web2Plane plane, Action action) {
    return plane.incidents().apply(plane.incidents().plan(action), "ana", "an attack");
  }

  public static org.awaitility.core.ConditionFactory eventually() {
    return org.awaitility.Awaitility.await().atMost(TIMEOUT).pollInterval(Duration.ofMillis(20));
  }

  /** Asserts that an exception is an engine failure with this kind and code. */
  public static Consumer<Throwable> failure(RulesException.Kind kind, String code) {
    return thrown ->
        assertThat(thrown)
            .isInstanceOfSatisfying(
                RulesException.class,
                e ->
                    assertThat(e.kind() + " " + e.code())
                        .as(e.getMessage())
                        .isEqualTo(kind + " " + code));
  }

  /** Starts this many threads at the same moment, and returns their results. */
  public static <T> List<T> runConcurrently(int threads, java.util.function.IntFunction<T> work) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    CompletableFuture<Void> start = new CompletableFuture<>();
    try {
      List<CompletableFuture<T>> results =
          IntStream.range(0, threads)
              .mapToObj(i -> start.thenApplyAsync(go -> work.apply(i), pool))
              .toList();
      start.complete(null);
      return results.stream().map(CompletableFuture::join).toList();
    } finally {
      pool.shutdown();
    }
  }

  /** The keys of a namespace on a single server. */
  public static List<String> keys(RedisLink redis, String namespace) {
    return redis.read(session -> session.commands().keys("ratectl:*" + namespace + "*"));
  }
}
