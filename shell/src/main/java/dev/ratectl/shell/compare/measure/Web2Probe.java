package dev.ratectl.shell.compare.measure;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Trial;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times one algorithm in Redis. A caller that reaches the limit gives way to a new one. */
final class Web2Probe {
  private static final int WARM_UP = 200;
  private static final int SAMPLES = 500;
  private static final int FEWEST = 20;

  /** A distant Redis gives fewer samples, and not a long wait. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private final Callers callers;
  private final Contender contender;
  private final Quota quota;
  private final List<Duration> allowed = new ArrayList<>();
  private final List<Duration> denied = new ArrayList<>();
  private Trial caller;

  private Web2Probe(Callers callers, Contender contender, Quota quota) {
    this.callers = callers;
    this.contender = contender;
    this.quota = quota;
    this.caller = callers.trial(quota);
  }

  /** The algorithms take turns, so that none is favoured by a quieter moment or a warmer JVM. */
  static List<Measurement.Web2> measure(Callers callers, Terms terms) {
    List<Web2Probe> probes =
        terms.contenders().stream()
            .filter(contender -> !contender.isOnChain())
            .map(contender -> new Web2Probe(callers, contender, terms.quota(contender)))
            .toList();
    takeTurns(probes, WARM_UP);
    probes.forEach(Web2Probe::forgetSamples);
    takeTurns(probes, SAMPLES);
    return probes.stream().map(Web2Probe::finish).toList();
  }

  private static void takeTurns(List<Web2Probe> probes, int most) {
    long start = System.nanoTime();
    for (int turn = 0;
        turn < FEWEST || (turn < most && System.nanoTime() - start < PATIENCE.toNanos());
        turn++) {
      probes.forEach(Web2Probe::sample);
    }
  }

  private void sample() {
    if (!spend()) {
      replaceCaller();
      spend();
    }
  }

  private boolean spend() {
    long start = System.nanoTime();
    boolean isAllowed = caller.spend().allowed();
    (isAllowed ? allowed : denied).add(Duration.ofNanos(System.nanoTime() - start));
    return isAllowed;
  }

  private void replaceCaller() {
    caller.close();
    caller = callers.trial(quota);
  }

  private void forgetSamples() {
    allowed.clear();
    denied.clear();
  }

  private Measurement.Web2 finish() {
    Latency ofAllowed = requireNonNull(Latency.of(allowed));
    Latency ofDenied = Latency.of(denied);
    replaceCaller();
    Measurement.Web2 result = new Measurement.Web2(contender, ofAllowed, ofDenied, weigh());
    caller.close();
    return result;
  }

  /** The state after one request. Hosted Redis services often forbid MEMORY USAGE. */
  private @Nullable Long weigh() {
    spend();
    try {
      long bytes = caller.bytes();
      return bytes == 0 ? null : bytes;
    } catch (RulesException refused) {
      return null;
    }
  }
}
