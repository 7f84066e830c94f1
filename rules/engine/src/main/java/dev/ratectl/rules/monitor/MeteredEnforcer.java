package dev.ratectl.rules.monitor;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.redis.RedisErrorKind;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/**
 * Wraps an enforcer, and records its decisions and status as metrics. No label holds anything that
 * a caller sent.
 */
public final class MeteredEnforcer {
  private static final Duration[] HISTOGRAM_BUCKETS =
      LongStream.of(250, 500, 1_000, 2_500, 5_000, 10_000, 25_000, 100_000, 250_000, 1_000_000)
          .mapToObj(micros -> Duration.ofNanos(micros * 1_000))
          .toArray(Duration[]::new);

  private record CounterLabels(String rule, Outcome outcome) {}

  private final OutcomeCounters decisions =
      new OutcomeCounters("ratectl.decisions", "Decisions, by rule and outcome");
  private final OutcomeCounters shadowDecisions =
      new OutcomeCounters("ratectl.shadow.decisions", "What shadow rules would have decided");
  private final OutcomeCounters layerDecisions =
      new OutcomeCounters(
          "ratectl.layer.decisions",
          "Allowed requests, by each rule that they passed besides the tightest");
  private final MeterRegistry registry;
  private final Enforcer enforcer;
  private final Timer duration;
  private final Counter degraded;

  public MeteredEnforcer(Enforcer enforcer, MeterRegistry registry) {
    this.registry = registry;
    this.enforcer = enforcer;
    duration =
        Timer.builder("ratectl.decision.duration")
            .description("Time per decision, including the wait for Redis")
            .serviceLevelObjectives(HISTOGRAM_BUCKETS)
            .register(registry);
    degraded =
        Counter.builder("ratectl.degraded.decisions")
            .description("Decisions made by on_failure, without Redis")
            .register(registry);
    gauge("ratectl.revision", "The revision in effect", () -> enforcer.status().revision());
    gauge("ratectl.paused", "1 while paused", () -> enforcer.status().paused() ? 1 : 0);
    gauge(
        "ratectl.redis.up",
        "1 while Redis is reachable, unless every decision fails",
        () -> enforcer.status().redisReachable() && enforcer.failingDecisions().isEmpty() ? 1 : 0);
    // Every kind is there from the start, because a series that begins at 1 shows no increase.
    for (RedisErrorKind kind : RedisErrorKind.values()) {
      FunctionCounter.builder(
              "ratectl.script.errors", enforcer.scriptErrors(), errors -> errors.decisions(kind))
          .description("Decisions made by on_failure because Redis replied with an error")
          .tag("kind", kind.toString())
          .register(registry);
    }
  }

  public Decision decide(Request request, long cost) {
    long start = System.nanoTime();
    return record(enforcer.decide(request, cost), start);
  }

  /** See {@link Enforcer#decideAsync}. */
  public CompletionStage<Decision> decideAsync(Request request, long cost) {
    long start = System.nanoTime();
    // A caller who cancels the copy cannot stop the decision from being recorded.
    return enforcer
        .decideAsync(request, cost)
        .thenApply(decision -> record(decision, start))
        .toCompletableFuture()
        .copy();
  }

  private Decision record(Decision decision, long start) {
    duration.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
    decisions.increment(Objects.requireNonNullElse(decision.rule(), ""), decision.outcome());
    for (int i = 0; i < decision.otherLayers().size(); i++) {
      layerDecisions.increment(decision.otherLayers().get(i), Outcome.ALLOWED);
    }
    for (var shadow : decision.shadows()) {
      shadowDecisions.increment(
          shadow.rule(), shadow.allowed() ? Outcome.ALLOWED : Outcome.LIMITED);
    }
    if (decision.degraded()) {
      degraded.increment();
    }
    return decision;
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  /** Caches its counters, because each look-up in the registry would sort and copy the tags. */
  private final class OutcomeCounters {
    private final Map<CounterLabels, Counter> counters = new ConcurrentHashMap<>();
    private final String name;
    private final String description;

    OutcomeCounters(String name, String description) {
      this.name = name;
      this.description = description;
    }

    void increment(String rule, Outcome outcome) {
      CounterLabels labels = new CounterLabels(rule, outcome);
      Counter counter = counters.get(labels);
      if (counter == null) {
        counter =
            Counter.builder(name)
                .description(description)
                .tags("rule", rule, "outcome", outcome.toString())
                .register(registry);
        counters.put(labels, counter);
      }
      counter.increment();
    }
  }
}
