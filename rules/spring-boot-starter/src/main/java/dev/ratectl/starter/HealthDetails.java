package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.monitor.StatusSummary;
import dev.ratectl.rules.plane.Web2Plane;
import java.util.LinkedHashMap;
import java.util.Map;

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
    String summary = StatusSummary.of(status, plane.namespace()).text();
    Map<String, Object> details = new LinkedHashMap<>();
    details.put(
        "summary",
        status.problem() == null ? summary : summary + " The log has the store's error.");
    details.put("namespace", plane.namespace());
    details.put("rulesLoaded", status.ready());
    details.put("revision", status.revision());
    details.put("paused", status.paused());
    details.put("redis", plane.redisAddress());
    details.put("redisReachable", status.redisReachable());
    return details;
  }
}
