package dev.ratectl.gateway;

import static org.awaitility.Awaitility.await;

import dev.ratectl.gateway.dashboard.ChainReader;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.awaitility.core.ConditionFactory;

/**
 * A test's own namespace on the shared stores, with an operator's connection and any number of
 * gateways.
 */
public final class GatewayFixture implements AutoCloseable {
  public static final String TOKEN = "the-admin-token-of-a-test";

  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final String namespace;
  private final Web2Plane operator;
  private final List<Gateway> gateways = new ArrayList<>();
  private final List<Web2Plane> planes = new ArrayList<>();

  public GatewayFixture() {
    this("test");
  }

  public GatewayFixture(String name) {
    namespace = name + "-" + UUID.randomUUID().toString().substring(0, 8);
    operator = open(settings(SharedServers.redisUri(), SharedServers.mongoUri()));
  }

  public static ConditionFactory eventually() {
    return await().atMost(TIMEOUT).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(50));
  }

  public static RawHttpClient admin(Gateway gateway) {
    return RawHttpClient.to(gateway.adminUrl()).withHeader("Authorization", "Bearer " + TOKEN);
  }

  /** Returns a client with a new dashboard session. */
  public static RawHttpClient signedIn(Gateway gateway) {
    RawHttpClient browser = RawHttpClient.to(gateway.adminUrl());
    String cookie =
        browser
            .withHeader("Content-Type", "application/x-www-form-urlencoded")
            .post("/sign-in", "token=" + TOKEN)
            .header("Set-Cookie");
    return browser.withHeader("Cookie", cookie.substring(0, cookie.indexOf(';')));
  }

  /** Calls {@code POST /v1/check}. The fields may be written with single quotes. */
  public static RawHttpClient.Response check(Gateway gateway, String fields) {
    return RawHttpClient.to(gateway.url()).post("/v1/check", "{" + fields.replace('\'', '"') + "}");
  }

  /** Uses long timeouts, so that a slow machine is not mistaken for an unreachable Redis. */
  public PlaneSettings settings(String redis, String mongo) {
    return PlaneSettings.of(redis, mongo)
        .withNamespace(namespace)
        .withTimeout(TIMEOUT)
        .withDecisionTimeout(TIMEOUT);
  }

  public Gateway start() {
    return start(UnaryOperator.identity());
  }

  public Gateway start(UnaryOperator<GatewaySettingsBuilder> change) {
    return start(settings(SharedServers.redisUri(), SharedServers.mongoUri()), change);
  }

  public Gateway startWithChain(ChainReader chain) {
    return start(
        settings(SharedServers.redisUri(), SharedServers.mongoUri()),
        UnaryOperator.identity(),
        chain);
  }

  /** Each gateway has its own connections, as it would in a separate process. */
  public Gateway start(PlaneSettings plane, UnaryOperator<GatewaySettingsBuilder> change) {
    return start(plane, change, null);
  }

  public Gateway start(
      PlaneSettings plane, UnaryOperator<GatewaySettingsBuilder> change, ChainReader chain) {
    Gateway gateway =
        Gateway.start(open(plane), change.apply(new GatewaySettingsBuilder()).build(TOKEN), chain);
    gateways.add(gateway);
    eventually().until(() -> RawHttpClient.to(gateway.adminUrl()).get("/readyz").status() == 200);
    return gateway;
  }

  public Web2Plane plane() {
    return operator;
  }

  /** Syncs a rule file, and waits until every gateway enforces it. */
  public GatewayFixture sync(String yaml) {
    Revisions revisions = operator.revisions();
    var plan = revisions.plan(RuleFile.parse(yaml, "rules.yaml").rules(), OptionalLong.empty());
    awaitMetric("ratectl_revision " + revisions.apply(plan, "operator", null).number() + ".0");
    return this;
  }

  public void applyIncident(Action action) {
    operator.incidents().apply(operator.incidents().plan(action), "operator", "a drill");
  }

  public void whilePaused(Runnable test) {
    applyIncident(Action.pause());
    try {
      awaitMetric("ratectl_paused 1.0");
      test.run();
    } finally {
      applyIncident(Action.resume());
      awaitMetric("ratectl_paused 0.0");
    }
  }

  private void awaitMetric(String line) {
    for (Gateway gateway : gateways) {
      eventually().until(() -> admin(gateway).get("/metrics").body().contains(line));
    }
  }

  private Web2Plane open(PlaneSettings settings) {
    Web2Plane plane = Web2Plane.open(settings);
    planes.add(plane);
    return plane;
  }

  @Override
  public void close() {
    gateways.forEach(Gateway::close);
    planes.forEach(Web2Plane::close);
  }
}
