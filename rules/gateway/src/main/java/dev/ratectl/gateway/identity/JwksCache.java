package dev.ratectl.gateway.identity;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import dev.ratectl.rules.text.Durations;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;

/**
 * The last keys that a JWKS URL published. One background thread fetches them, so a request never
 * waits for the URL. They never expire, because without keys a blocked user counts as anonymous.
 */
final class JwksCache implements AutoCloseable {
  /**
   * When the keys are fetched.
   *
   * @param minGap the pause after every fetch, however many unknown key ids arrive
   * @param firstRetry the pause after a failure while there are no keys
   * @param startWait how long the gateway's start waits for the first fetch
   */
  record Timing(
      Duration refresh,
      Duration minGap,
      Duration firstRetry,
      Duration fetchTimeout,
      Duration startWait) {
    static final Timing DEFAULT =
        new Timing(
            Duration.ofMinutes(5),
            Duration.ofSeconds(5),
            Duration.ofSeconds(1),
            Duration.ofSeconds(30),
            Duration.ofSeconds(10));
  }

  private static final String WITHOUT_KEYS =
      "Until there are keys, every token counts as anonymous, so blocks and limits on users do not"
          + " apply to it, and /readyz answers 503.";

  private final JwtSettings.Jwks source;
  private final Timing timing;
  private final Logger log;
  private final JwksFetcher fetcher;
  private final Thread thread = new Thread(this::refreshUntilClosed, "ratectl-jwks");
  private final CountDownLatch firstFetch = new CountDownLatch(1);
  private final Semaphore unknownKeySeen = new Semaphore(0);
  private volatile JWKSet keys = new JWKSet();
  private boolean failing;

  JwksCache(JwtSettings.Jwks source, Timing timing, Logger log) {
    this.source = source;
    this.timing = timing;
    this.log = log;
    fetcher = new JwksFetcher(source.url(), timing.fetchTimeout());
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  /** Returns when the first fetch has succeeded or failed, or has taken too long. */
  void awaitFirstFetch() {
    try {
      if (!firstFetch.await(timing.startWait().toNanos(), NANOSECONDS)) {
        reportSlowStart();
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  boolean hasKeys() {
    return !keys.isEmpty();
  }

  /** Returns the matching keys. If there are none, it asks for a fetch. */
  List<JWK> select(JWKSelector selector) {
    List<JWK> matching = selector.select(keys);
    if (matching.isEmpty() && unknownKeySeen.availablePermits() == 0) {
      unknownKeySeen.release();
    }
    return matching;
  }

  private void refreshUntilClosed() {
    try {
      while (true) {
        unknownKeySeen.drainPermits();
        boolean fetched = refresh();
        firstFetch.countDown();
        NANOSECONDS.sleep((hasKeys() ? timing.minGap() : timing.firstRetry()).toNanos());
        if (fetched) {
          long untilDue = timing.refresh().minus(timing.minGap()).toNanos();
          var unused = unknownKeySeen.tryAcquire(untilDue, NANOSECONDS);
        }
      }
    } catch (InterruptedException closed) {
      // Only close() interrupts this thread.
    }
  }

  private boolean refresh() throws InterruptedException {
    try {
      accept(fetcher.fetch());
      return true;
    } catch (IOException e) {
      reportFailure(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private synchronized void accept(JWKSet fetched) {
    keys = fetched;
    if (failing) {
      failing = false;
      log.info("Fetched {}. Its keys are in use.", source);
    }
  }

  private synchronized void reportSlowStart() {
    if (!hasKeys()) {
      reportFailure("no answer came within " + Durations.format(timing.startWait()));
    }
  }

  private synchronized void reportFailure(String cause) {
    if (!failing) {
      failing = true;
      log.warn(
          "Cannot fetch {}: {}. {} The gateway keeps trying. Check --jwks-url and the identity"
              + " provider.",
          source,
          cause,
          hasKeys()
              ? "The last keys stay in use, and a token with a newer key counts as anonymous."
              : WITHOUT_KEYS);
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
