package dev.ratectl.gateway.api;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.identity.IdentityExtractor;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.monitor.StatusSummary;
import java.util.Map;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * The liveness and readiness probes, which need no token. A gateway stays ready when Redis is
 * unreachable. Otherwise all gateways would leave the load balancer at once, although they can
 * still decide requests with {@code on_failure}.
 */
public final class HealthProbeRoutes {
  private final Enforcer enforcer;
  private final IdentityExtractor identities;
  private volatile boolean stopping;

  public HealthProbeRoutes(Enforcer enforcer, IdentityExtractor identities) {
    this.enforcer = enforcer;
    this.identities = identities;
  }

  public RouterFunction<ServerResponse> routes() {
    return RouterFunctions.route()
        .GET("/healthz", request -> statusResponse(200, "up"))
        .HEAD("/healthz", request -> statusResponse(200, "up"))
        .GET("/readyz", request -> readiness())
        .HEAD("/readyz", request -> readiness())
        .build();
  }

  public void stopping() {
    stopping = true;
  }

  private ServerResponse readiness() {
    if (stopping) {
      return statusResponse(503, "stopping");
    }
    if (!identities.isReady()) {
      return statusResponse(503, "waiting for the JWT keys");
    }
    return enforcer.status().ready()
        ? readinessResponse(200, "ready")
        : readinessResponse(503, "waiting for the rules");
  }

  /**
   * Saved state counts as ready, or a gateway that restarts in an outage would get no traffic. One
   * with no rules is never ready, or a rollout with a mistyped URI would replace the working ones.
   */
  private ServerResponse readinessResponse(int status, String text) {
    String decidedBy = StatusSummary.decidedBy(enforcer.status());
    return AdminResponse.json(status, new Readiness(text, decidedBy)).toServerResponse();
  }

  record Readiness(String status, String decidedBy) {}

  private static ServerResponse statusResponse(int status, String text) {
    return AdminResponse.json(status, Map.of("status", text)).toServerResponse();
  }
}
