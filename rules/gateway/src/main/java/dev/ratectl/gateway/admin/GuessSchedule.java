package dev.ratectl.gateway.admin;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import dev.ratectl.rules.model.ClientAddress;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;

/**
 * Decides when each attempt at the admin token is answered. An address that has sent too many wrong
 * tokens gets one turn every {@link #INTERVAL}, in order of arrival (the generic cell rate
 * algorithm). The wait never depends on whether the attempt is right, or a guesser could hang up on
 * every answer that is not immediate.
 */
final class GuessSchedule {
  static final int FREE_GUESSES = 10;
  static final Duration INTERVAL = Duration.ofMillis(200);
  static final Duration MAX_WAIT = Duration.ofSeconds(30);
  static final int MAX_WAITING = 512;
  static final int MAX_ADDRESSES = 10_000;

  private static final Duration FORGET_AFTER = Duration.ofMinutes(10);
  private static final Duration LOG_INTERVAL = Duration.ofSeconds(10);

  private static final class Guesser {
    /** When the turns that were taken so far will all have been earned back. */
    long paidUpAt;

    boolean logged;

    Guesser(long now) {
      paidUpAt = now;
    }
  }

  private final Ticker ticker;
  private final Logger log;
  private final Cache<String, Guesser> guessers;
  private int waiting;
  private long nextLog;

  GuessSchedule(Ticker ticker, Logger log) {
    this.ticker = ticker;
    this.log = log;
    nextLog = ticker.read();
    guessers =
        Caffeine.newBuilder()
            .maximumSize(MAX_ADDRESSES)
            .expireAfterWrite(FORGET_AFTER)
            .ticker(ticker)
            .executor(Runnable::run)
            .build();
  }

  /**
   * Returns how long the attempt must wait, or nothing if too many are waiting already. Call {@link
   * #endWait} after a wait that is not zero.
   */
  synchronized Optional<Duration> takeTurn(ClientAddress address, boolean right) {
    long now = ticker.read();
    String network = networkOf(address);
    Guesser known = guessers.getIfPresent(network);
    Guesser guesser = known == null ? new Guesser(now) : known;
    long debt = Math.max(0, guesser.paidUpAt - now);
    long wait = Math.max(0, debt - (FREE_GUESSES - 1) * INTERVAL.toNanos());
    if (wait == 0 && right) {
      return Optional.of(Duration.ZERO);
    }
    if (wait > 0) {
      logOnce(network, guesser, now);
      if (wait > MAX_WAIT.toNanos() || waiting >= MAX_WAITING) {
        return Optional.empty();
      }
      waiting++;
    }
    // A right token that waits takes a turn too, or the next attempt's wait would give it away.
    guesser.paidUpAt = now + debt + INTERVAL.toNanos();
    guessers.put(network, guesser);
    return Optional.of(Duration.ofNanos(wait));
  }

  /** A right token gets its turn back, so a busy script does not stay slow after the guessing. */
  synchronized void endWait(ClientAddress address, boolean right) {
    waiting--;
    Guesser guesser = guessers.getIfPresent(networkOf(address));
    if (right && guesser != null) {
      guesser.paidUpAt -= INTERVAL.toNanos();
    }
  }

  long addressesRemembered() {
    guessers.cleanUp();
    return guessers.estimatedSize();
  }

  private void logOnce(String network, Guesser guesser, long now) {
    if (!guesser.logged && now - nextLog >= 0) {
      guesser.logged = true;
      nextLog = now + LOG_INTERVAL.toNanos();
      log.warn(
          "{} keeps sending wrong admin tokens, so its attempts are slowed to {} a second. If it"
              + " is not a client of yours with an old token, restrict who can reach the admin"
              + " port. This is logged once for each address.",
          network,
          Duration.ofSeconds(1).dividedBy(INTERVAL));
    }
  }

  /** One IPv6 host can usually send from any address of its /64. */
  private static String networkOf(ClientAddress address) {
    return address.isIpv4() ? address.toString() : new ClientAddress(address.high(), 0) + "/64";
  }
}
