package dev.ratectl.rules.monitor;

import dev.ratectl.rules.counter.FailureStreak;
import dev.ratectl.rules.enforce.Enforcer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs a line whenever the enforcer's status changes, for the first error of each kind from Redis,
 * and for a host or a header that never arrives. Individual requests are not logged.
 */
public final class EnforcerStatusLogger implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EnforcerStatusLogger.class);

  /** A missing rule set does not fix itself, and one line at start is easy to overlook. */
  private static final Duration REMINDER_INTERVAL = Duration.ofMinutes(1);

  /** A Redis at its limit can fail and recover every second, which must not fill the log. */
  private static final Duration RECOVERY_DELAY = Duration.ofSeconds(10);

  private final Logger log;
  private final String namespace;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(EnforcerStatusLogger::daemonThread);
  private String lastLoggedKey = "";
  private long lastLoggedNanos;
  private boolean loggedAsFailing;
  private long lastFailingNanos;

  EnforcerStatusLogger(Logger log, String namespace) {
    this.log = log;
    this.namespace = namespace;
  }

  /** Logs the current status before it returns, and then checks it every second. */
  public static EnforcerStatusLogger start(Enforcer enforcer, String namespace) {
    return start(enforcer, namespace, LOG);
  }

  static EnforcerStatusLogger start(Enforcer enforcer, String namespace, Logger log) {
    EnforcerStatusLogger logger = new EnforcerStatusLogger(log, namespace);
    MissingInputWatch inputs = new MissingInputWatch();
    Runnable check =
        () -> {
          Enforcer.Status status = enforcer.status();
          logger.logIfDue(status, System.nanoTime());
          if (status.redisReachable()) {
            logger.logFailuresIfDue(enforcer.failingDecisions(), System.nanoTime());
          }
          for (String warning : inputs.check(enforcer.revision().rules(), System.nanoTime())) {
            log.warn("{}", warning);
          }
          enforcer.observeRequests(inputs.isWatching() ? inputs::observe : null);
        };
    check.run();
    enforcer.scriptErrors().onFirstOfKind(error -> log.warn("{}", error.message()));
    var unused = logger.timer.scheduleWithFixedDelay(check, 1, 1, TimeUnit.SECONDS);
    return logger;
  }

  void logIfDue(Enforcer.Status status, long nowNanos) {
    StatusSummary summary = StatusSummary.of(status, namespace);
    // One outage produces many different error messages, so only the first is logged.
    String key = summary.text() + (status.problem() != null);
    boolean reminderDue =
        summary.ruleSetMissing() && nowNanos - lastLoggedNanos >= REMINDER_INTERVAL.toNanos();
    if (key.equals(lastLoggedKey) && !reminderDue) {
      return;
    }
    lastLoggedKey = key;
    lastLoggedNanos = nowNanos;
    if (status.problem() != null) {
      log.warn("{} {}", summary.text(), status.problem());
    } else if (summary.ruleSetMissing() || status.savedAt() != null) {
      log.warn("{}", summary.text());
    } else {
      log.info("{}", summary.text());
    }
  }

  void logFailuresIfDue(Optional<FailureStreak.Cause> failing, long nowNanos) {
    if (failing.isPresent()) {
      if (!loggedAsFailing) {
        log.warn("{}", failing.get().message());
      }
      loggedAsFailing = true;
      lastFailingNanos = nowNanos;
    } else if (loggedAsFailing && nowNanos - lastFailingNanos >= RECOVERY_DELAY.toNanos()) {
      log.info("Decisions are no longer failing.");
      loggedAsFailing = false;
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private static Thread daemonThread(Runnable work) {
    Thread thread = new Thread(work, "ratectl-status");
    thread.setDaemon(true);
    return thread;
  }
}
