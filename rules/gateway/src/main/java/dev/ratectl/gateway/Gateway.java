package dev.ratectl.gateway;

import dev.ratectl.gateway.admin.AdminServer;
import dev.ratectl.gateway.api.AdminApi;
import dev.ratectl.gateway.api.Probes;
import dev.ratectl.gateway.check.CheckRoutes;
import dev.ratectl.gateway.check.CheckServer;
import dev.ratectl.gateway.dashboard.Dashboard;
import dev.ratectl.gateway.identity.Identities;
import dev.ratectl.gateway.metrics.MeteredEnforcer;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.plane.Web2Plane;
import java.net.URI;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;

/** A running gateway. It registers no shutdown hook, so the code that starts it must close it. */
public final class Gateway implements AutoCloseable {
  private final URI url;
  private final URI adminUrl;
  private final Deque<Runnable> stops;

  private Gateway(URI url, URI adminUrl, Deque<Runnable> stops) {
    this.url = url;
    this.adminUrl = adminUrl;
    this.stops = stops;
  }

  /**
   * Returns once both ports are listening. The caller still owns the plane, and must close it after
   * the gateway.
   */
  public static Gateway start(Web2Plane plane, GatewaySettings settings) {
    Identities identities = new Identities(settings.identity(), Clock.systemUTC());
    Deque<Runnable> stops = new ArrayDeque<>();
    try {
      Enforcer enforcer = plane.startEnforcer();
      stops.push(enforcer::close);
      stops.push(StatusLog.start(enforcer)::close);
      MeteredEnforcer metered = new MeteredEnforcer(enforcer);

      Probes probes = new Probes(enforcer);
      AdminApi api = new AdminApi(plane, metered, settings.adminToken());
      Dashboard dashboard = new Dashboard(plane, enforcer, settings.adminToken());
      stops.push(dashboard::close);
      AdminServer admin =
          AdminServer.start(
              settings.adminAddress(), probes.routes().and(api.routes()).and(dashboard.routes()));
      stops.push(admin::close);

      CidrSet proxies = new CidrSet(settings.trustedProxies());
      TrustedHops hops = new TrustedHops(settings.trustedHops());
      CheckServer check =
          CheckServer.start(
              settings.checkAddress(), new CheckRoutes(metered, proxies, hops, identities));
      stops.push(check::close);
      stops.push(probes::stopping);
      return new Gateway(check.url(), admin.url(), stops);
    } catch (RuntimeException e) {
      stop(stops);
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
    stop(stops);
  }

  /** Shutdown is requested by an interrupt, so that interrupt must not abort the steps. */
  private static void stop(Deque<Runnable> stops) {
    boolean interrupted = Thread.interrupted();
    try {
      while (!stops.isEmpty()) {
        stops.pop().run();
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
