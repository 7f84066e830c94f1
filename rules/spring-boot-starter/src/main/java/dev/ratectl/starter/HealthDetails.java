package dev.ratectl.starter;

import dev.ratectl.rules.counter.FailureStreak;
import dev.ratectl.rules.counter.ScriptErrors;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.monitor.StatusSummary;
import dev.ratectl.rules.plane.Web2Plane;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What the health indicator shows. The indicator is always UP, because {@code on_failure} still
 * decides while Redis is unreachable, and DOWN would take every instance out of service at once.
 */
final class HealthDetails {
  static final String INDICATOR_BEAN = "ratectlHealthIndicator";

  private final Enforcer enforcer;
  private final Web2Plane plane;

  HealthDetails(Enforcer enforcer, Web2Plane plane) {
    this.enforcer = enforcer;
    this.plane = plane;
  }

  /** Does no I/O. A store's error message is left to the log, as it can quote a credential. */
  Map<String, Object> current() {
    Enforcer.Status status = enforcer.status();
    Optional<FailureStreak.Cause> failing = enforcer.failingDecisions();
    String summary =
        StatusSummary.of(status, plane.namespace()).text()
            + failing.map(cause -> " " + cause.message()).orElse("");
    Map<String, Object> details = new LinkedHashMap<>();
    details.put(
        "summary",
        status.problem() == null ? summary : summary + " The log has the store's error.");
    details.put("namespace", plane.namespace());
    details.put("decidedBy", StatusSummary.decidedBy(status));
    details.put("rulesLoaded", status.ready());
    details.put("revision", status.revision());
    details.put("paused", status.paused());
    details.put("redis", plane.redisAddress());
    details.put("redisReachable", status.redisReachable());
    details.put("decisionsFailing", failing.isPresent());
    details.put("scriptErrors", decisionsByErrorKind());
    return details;
  }

  private Map<String, Long> decisionsByErrorKind() {
    Map<String, Long> decisions = new LinkedHashMap<>();
    for (ScriptErrors.Count count : enforcer.scriptErrors().counts()) {
      decisions.put(count.last().kind().toString(), count.decisions());
    }
    return decisions;
  }
}
