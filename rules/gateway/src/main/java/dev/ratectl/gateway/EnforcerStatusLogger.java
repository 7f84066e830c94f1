package dev.ratectl.gateway;

import dev.ratectl.rules.enforce.Enforcer;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a line whenever the enforcer's status changes. Individual requests are not logged. */
final class EnforcerStatusLogger implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EnforcerStatusLogger.class);

  private final Enforcer enforcer;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "ratectl-status"));
  private String lastLoggedKey = "";

  private EnforcerStatusLogger(Enforcer enforcer) {
    this.enforcer = enforcer;
  }

  static EnforcerStatusLogger start(Enforcer enforcer) {
    EnforcerStatusLogger logger = new EnforcerStatusLogger(enforcer);
    var unused = logger.timer.scheduleWithFixedDelay(logger::logIfChanged, 0, 1, TimeUnit.SECONDS);
    return logger;
  }

  private void logIfChanged() {
    Enforcer.Status status = enforcer.status();
    String state =
        (status.ready()
                ? "Revision " + status.revision() + " is in effect."
                : "The rules are not loaded, so the default fallback applies.")
            + (status.paused() ? " Paused: every request is refused." : "")
            + (status.redisReachable()
                ? ""
                : " Redis is unreachable, so each rule's on_failure setting applies.");
    // One outage produces many different error messages, so only the first is logged.
    String key = state + (status.problem() != null);
    if (key.equals(lastLoggedKey)) {
      return;
    }
    lastLoggedKey = key;
    if (status.problem() == null) {
      LOG.info("{}", state);
    } else {
      LOG.warn("{} {}", state, status.problem());
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
