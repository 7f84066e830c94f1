package dev.ratectl.gateway.metrics;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** Wraps an enforcer, and records its decisions and status as Prometheus metrics. */
public final class MeteredEnforcer {
  private static final Duration[] HISTOGRAM_BUCKETS =
      LongStream.of(250, 500, 1_000, 2_500, 5_000, 10_000, 25_000, 100_000, 250_000, 1_000_000)
          .mapToObj(micros -> Duration.ofNanos(micros * 1_000))
          .toArray(Duration[]::new);

  private record CounterLabels(String rule, String outcome) {}

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<CounterLabels, Counter> decisions = new ConcurrentHashMap<>();
  private final Map<CounterLabels, Counter> shadowDecisions = new ConcurrentHashMap<>();
  private final Enforcer enforcer;
  private final Timer duration;
  private final Counter degraded;

  public MeteredEnforcer(Enforcer enforcer) {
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
        "1 while Redis is reachable",
        () -> enforcer.status().redisReachable() ? 1 : 0);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
  }

  public Decision decide(Request request, long cost) {
    long start = System.nanoTime();
    Decision decision = enforcer.decide(request, cost);
    duration.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
    String rule = Objects.requireNonNullElse(decision.rule(), "");
    count(decisions, "ratectl.decisions", new CounterLabels(rule, decision.outcome().name()));
    for (var shadow : decision.shadows()) {
      String outcome = shadow.allowed() ? "ALLOWED" : "LIMITED";
      count(shadowDecisions, "ratectl.shadow.decisions", new CounterLabels(shadow.rule(), outcome));
    }
    if (decision.degraded()) {
      degraded.increment();
    }
    return decision;
  }

  /** Returns all metrics, in Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }

  /** Caches the counters, because each look-up in the registry would sort and copy the tags. */
  private void count(Map<CounterLabels, Counter> counters, String name, CounterLabels labels) {
    Counter counter = counters.get(labels);
    if (counter == null) {
      String outcome = labels.outcome().toLowerCase(Locale.ROOT);
      counter = registry.counter(name, "rule", labels.rule(), "outcome", outcome);
      counters.put(labels, counter);
    }
    counter.increment();
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }
}
