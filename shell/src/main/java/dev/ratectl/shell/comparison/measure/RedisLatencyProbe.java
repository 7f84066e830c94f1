package dev.ratectl.shell.comparison.measure;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Trial;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.Contender;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times one algorithm in Redis. A caller that reaches the limit is replaced by a new one. */
final class RedisLatencyProbe {
  private static final int MAX_WARM_UP_REQUESTS = 200;
  private static final int MAX_SAMPLES = 500;
  private static final int MIN_SAMPLES = 20;

  /** With a distant Redis, this yields fewer samples instead of a long wait. */
  private static final Duration PHASE_TIME_LIMIT = Duration.ofSeconds(2);

  private final Callers callers;
  private final Contender contender;
  private final Quota quota;
  private final List<Duration> allowed = new ArrayList<>();
  private final List<Duration> denied = new ArrayList<>();
  private Trial caller;

  private RedisLatencyProbe(Callers callers, Contender contender, Quota quota) {
    this.callers = callers;
    this.contender = contender;
    this.quota = quota;
    this.caller = callers.trial(quota);
  }

  /** The algorithms take turns, so that none is favoured by a quieter moment or a warmer JVM. */
  static List<MeasuredResult.Web2> measure(Callers callers, ComparedLimit limit) {
    List<RedisLatencyProbe> probes =
        limit.contenders().stream()
            .filter(contender -> !contender.isOnChain())
            .map(contender -> new RedisLatencyProbe(callers, contender, limit.quota(contender)))
            .toList();
    takeTurns(probes, MAX_WARM_UP_REQUESTS);
    probes.forEach(RedisLatencyProbe::clearSamples);
    takeTurns(probes, MAX_SAMPLES);
    return probes.stream().map(RedisLatencyProbe::finish).toList();
  }

  private static void takeTurns(List<RedisLatencyProbe> probes, int maxTurns) {
    long start = System.nanoTime();
    for (int turn = 0;
        turn < MIN_SAMPLES
            || (turn < maxTurns && System.nanoTime() - start < PHASE_TIME_LIMIT.toNanos());
        turn++) {
      probes.forEach(RedisLatencyProbe::sample);
    }
  }

  private void sample() {
    if (!timeRequest()) {
      replaceCaller();
      timeRequest();
    }
  }

  private boolean timeRequest() {
    long start = System.nanoTime();
    boolean isAllowed = caller.spend().allowed();
    (isAllowed ? allowed : denied).add(Duration.ofNanos(System.nanoTime() - start));
    return isAllowed;
  }

  private void replaceCaller() {
    caller.close();
    caller = callers.trial(quota);
  }

  private void clearSamples() {
    allowed.clear();
    denied.clear();
  }

  private MeasuredResult.Web2 finish() {
    LatencyPercentiles ofAllowed = requireNonNull(LatencyPercentiles.of(allowed));
    LatencyPercentiles ofDenied = LatencyPercentiles.of(denied);
    replaceCaller();
    MeasuredResult.Web2 result =
        new MeasuredResult.Web2(contender, ofAllowed, ofDenied, stateBytes());
    caller.close();
    return result;
  }

  /** The size of the state after one request. Hosted Redis services often forbid MEMORY USAGE. */
  private @Nullable Long stateBytes() {
    timeRequest();
    try {
      long bytes = caller.bytes();
      return bytes == 0 ? null : bytes;
    } catch (RulesException refused) {
      return null;
    }
  }
}
