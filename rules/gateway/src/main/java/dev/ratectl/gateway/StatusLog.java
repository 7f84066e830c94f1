package dev.ratectl.gateway;

import dev.ratectl.rules.enforce.Enforcer;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a line whenever the enforcer's status changes. Individual requests are not logged. */
final class StatusLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StatusLog.class);

  private final Enforcer enforcer;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "ratectl-status"));
  private String last = "";

  private StatusLog(Enforcer enforcer) {
    this.enforcer = enforcer;
  }

  static StatusLog start(Enforcer enforcer) {
    StatusLog log = new StatusLog(enforcer);
    var unused = log.timer.scheduleWithFixedDelay(log::look, 0, 1, TimeUnit.SECONDS);
    return log;
  }

  private void look() {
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
    if (key.equals(last)) {
      return;
    }
    last = key;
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
