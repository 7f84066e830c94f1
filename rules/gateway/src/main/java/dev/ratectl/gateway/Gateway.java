package dev.ratectl.gateway;

import dev.ratectl.gateway.admin.AdminServer;
import dev.ratectl.gateway.admin.GuessThrottle;
import dev.ratectl.gateway.api.AdminApiRoutes;
import dev.ratectl.gateway.api.HealthProbeRoutes;
import dev.ratectl.gateway.check.CheckRoutes;
import dev.ratectl.gateway.check.CheckServer;
import dev.ratectl.gateway.dashboard.ChainReader;
import dev.ratectl.gateway.dashboard.DashboardRoutes;
import dev.ratectl.gateway.identity.IdentityExtractor;
import dev.ratectl.gateway.metrics.PrometheusMetrics;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.monitor.EnforcerStatusLogger;
import dev.ratectl.rules.monitor.MeteredEnforcer;
import dev.ratectl.rules.plane.Web2Plane;
import java.net.URI;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/** A running gateway. It registers no shutdown hook, so the code that starts it must close it. */
public final class Gateway implements AutoCloseable {
  private final URI url;
  private final URI adminUrl;
  private final Deque<Runnable> shutdownSteps;

  private Gateway(URI url, URI adminUrl, Deque<Runnable> shutdownSteps) {
    this.url = url;
    this.adminUrl = adminUrl;
    this.shutdownSteps = shutdownSteps;
  }

  /**
   * Returns once both ports are listening. The caller still owns the plane, and must close it after
   * the gateway.
   */
  public static Gateway start(Web2Plane plane, GatewaySettings settings) {
    return start(plane, settings, null);
  }

  /**
   * Starts a gateway whose dashboard also shows the chain, if it is given a reader.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public static Gateway start(
      Web2Plane plane, GatewaySettings settings, @Nullable ChainReader chain) {
    PrometheusMetrics metrics = new PrometheusMetrics();
    IdentityExtractor identityExtractor =
        new IdentityExtractor(settings.identity(), Clock.systemUTC(), metrics.registry());
    Deque<Runnable> shutdownSteps = new ArrayDeque<>();
    shutdownSteps.push(identityExtractor::close);
    try {
      Enforcer enforcer = plane.startEnforcer();
      shutdownSteps.push(enforcer::close);
      shutdownSteps.push(EnforcerStatusLogger.start(enforcer, plane.namespace())::close);

      MeteredEnforcer metered = new MeteredEnforcer(enforcer, metrics.registry());

      TrustedHops hops = new TrustedHops(settings.trustedHops());
      GuessThrottle throttle = new GuessThrottle(settings.adminToken(), hops);
      HealthProbeRoutes probes = new HealthProbeRoutes(enforcer, identityExtractor);
      AdminApiRoutes api = new AdminApiRoutes(plane, metrics, settings.adminToken(), throttle);
      DashboardRoutes dashboard =
          new DashboardRoutes(plane, enforcer, settings.adminToken(), throttle, chain);
      shutdownSteps.push(dashboard::close);
      AdminServer admin =
          AdminServer.start(
              settings.adminAddress(), probes.routes().and(api.routes()).and(dashboard.routes()));
      shutdownSteps.push(admin::close);
      shutdownSteps.push(throttle::close);

      CidrSet proxies = new CidrSet(settings.trustedProxies());
      // The probes answer meanwhile, but no check is decided without keys that are on their way.
      identityExtractor.awaitFirstFetch();
      CheckServer check =
          CheckServer.start(
              settings.checkAddress(),
              new CheckRoutes(
                  metered, () -> enforcer.revision().rules(), proxies, hops, identityExtractor));
      shutdownSteps.push(check::close);
      shutdownSteps.push(probes::stopping);
      return new Gateway(check.url(), admin.url(), shutdownSteps);
    } catch (RuntimeException e) {
      shutDown(shutdownSteps);
      throw e;
    }
  }

  public URI url() {
    return url;
  }

  public URI adminUrl() {
    return adminUrl;
  }

  /**
   * Fails the readiness probe, answers the requests in flight, closes both ports and flushes the
   * statistics.
   */
  @Override
  public synchronized void close() {
    shutDown(shutdownSteps);
  }

  /** Shutdown is requested by an interrupt, so that interrupt must not abort the steps. */
  private static void shutDown(Deque<Runnable> shutdownSteps) {
    boolean interrupted = Thread.interrupted();
    try {
      while (!shutdownSteps.isEmpty()) {
        shutdownSteps.pop().run();
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
