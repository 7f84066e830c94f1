package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.rules;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.SharedServers;
import io.lettuce.core.KillArgs;
import io.lettuce.core.cluster.api.async.RedisAdvancedClusterAsyncCommands;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ClusterLayersSystemTest {
  private static final List<LocalServer> NODES = InstalledRedis.cluster();

  private final PlaneSettings settings =
      EngineFixtures.settings(
          NODES.get(0).uri(), SharedServers.mongoUri(), EngineFixtures.namespace());
  private final Keys keys = new Keys(settings.namespace());
  @AutoClose private final Web2Plane plane = Web2Plane.open(settings);

  @AutoClose
  private final RedisLink link = new RedisLink(NODES.get(0).uri(), EngineFixtures.TIMEOUT);

  @AfterAll
  static void stop() {
    NODES.forEach(LocalServer::kill);
  }

  @Test
  void twoProcessesUnderLoadNeverExceedAnyLayer() {
    sync(
        plane,
        rules(
            """
            rules:
              - {name: address, target: ip, limit: 20, window: 1d, algorithm: sliding_window}
              - {name: org, layer: org, target: 'claim:org', limit: 70, window: 1d, algorithm: token_bucket}
              - {name: site, layer: site, target: all, limit: 150, window: 1d, algorithm: fixed_window}
            """));
    try (Web2Plane another = Web2Plane.open(settings)) {
      List<Enforcer> both = List.of(plane.startEnforcer(), another.startEnforcer());

      List<Integer> allowed =
          EngineFixtures.runConcurrently(
                  48,
                  thread -> {
                    int caller = thread / 4;
                    Request request =
                        Request.of("192.0.2." + caller, "/").withClaim("org", "o" + caller % 3);
                    return Stream.generate(() -> caller)
                        .limit(25)
                        .filter(unused -> both.get(thread % 2).decide(request, 1).allowed())
                        .toList();
                  })
              .stream()
              .flatMap(List::stream)
              .toList();

      assertThat(allowed).hasSizeBetween(100, 150);
      assertThat(IntStream.range(0, 12))
          .allMatch(caller -> allowed.stream().filter(caller::equals).count() <= 20)
          .allMatch(org -> allowed.stream().filter(caller -> caller % 3 == org).count() <= 70);
    }
  }

  /** A refund that ran twice would give back what another request has spent. */
  @Test
  void aCallThatWasUnderWayWhenItsConnectionBrokeIsNotSentAgain() {
    var commands = link.session().commands();
    String key = keys.resets();
    link.write(session -> commands.del(key));
    var underWay = commands.blpop(0, key);
    try (RedisLink other = new RedisLink(NODES.get(0).uri(), EngineFixtures.TIMEOUT)) {
      var cluster = (RedisAdvancedClusterAsyncCommands<String, String>) other.session().commands();
      var node = cluster.getConnection(other.session().nodeOf(other.session().slotOf(key)));
      Pattern blocked = Pattern.compile("(?m)^id=(\\d+) .* cmd=blpop ");
      Matcher client =
          eventually()
              .until(
                  () -> blocked.matcher(other.<String>read(s -> node.clientList())), Matcher::find);

      other.write(session -> node.clientKill(KillArgs.Builder.id(Long.parseLong(client.group(1)))));

      other.write(session -> node.rpush(key, "once"));
      eventually().ignoreExceptions().until(() -> link.<Long>read(s -> commands.llen(key)) >= 0);
      assertThat(link.<Long>read(session -> commands.llen(key))).isEqualTo(1);
      assertThat(underWay.toCompletableFuture()).isCompletedExceptionally();
    }
  }

  @Test
  void aLayerThatGetsNoVerdictFollowsItsOwnOnFailureAndItsDenialRefundsTheOthers() {
    sync(
        plane,
        rules(
            """
            rules:
              - {name: address, target: ip, limit: 9, window: 1h}
              - {name: site, layer: site, target: all, limit: 9, window: 1h}
              - {name: local, layer: org, target: 'claim:org', endpoint: /local, limit: 1, window: 1h, algorithm: fixed_window}
              - {name: deny, layer: org, target: 'claim:org', endpoint: /deny, limit: 1, window: 1h, algorithm: fixed_window, on_failure: deny}
              - {name: allow, layer: org, target: 'claim:org', endpoint: /allow, limit: 1, window: 1h, algorithm: fixed_window, on_failure: allow}
            """));
    for (String rule : List.of("local", "deny", "allow")) {
      link.write(
          session -> session.commands().sadd(keys.counter("claim", "org=a", rule, "f"), "damage"));
    }
    Enforcer enforcer = plane.startEnforcer();

    assertThat(Stream.of("/local", "/local", "/deny", "/allow", "/allow"))
        .map(path -> enforcer.decide(Request.of("192.0.2.1", path).withClaim("org", "a"), 1))
        .allMatch(Decision::degraded)
        .map(Decision::outcome)
        .containsExactly(
            Outcome.ALLOWED,
            Outcome.LIMITED,
            Outcome.STORE_UNAVAILABLE,
            Outcome.ALLOWED,
            Outcome.ALLOWED);
    eventually()
        .untilAsserted(
            () ->
                assertThat(plane.callers().show(TestStores.REQUEST))
                    .map(usage -> usage.allowances().get(0).remaining())
                    .containsExactly(6L, 6L));
  }

  @Test
  void aNodeThatUsesUpTheTimeoutLeavesNoneForTheLaterLayers() {
    sync(
        plane,
        rules(
            """
            rules:
              - {name: address, target: ip, limit: 9, window: 1h, on_failure: allow}
              - {name: site, layer: site, target: all, limit: 9, window: 1h, on_failure: deny}
            """));
    String siteNode = nodeOf("all", "callers");
    String address =
        IntStream.range(1, 99)
            .mapToObj(i -> "192.0.2." + i)
            .filter(ip -> !nodeOf("ip", ip).equals(siteNode))
            .findFirst()
            .orElseThrow();
    LocalServer slow =
        NODES.stream()
            .filter(
                node ->
                    InstalledRedis.redisCli(node.port(), "cluster myid")
                        .contains(nodeOf("ip", address)))
            .findFirst()
            .orElseThrow();
    try (Web2Plane hurried = Web2Plane.open(settings.withDecisionTimeout(Duration.ofMillis(300)))) {
      Enforcer enforcer = hurried.startEnforcer();
      InstalledRedis.redisCli(slow.port(), "client pause 10000 write");

      Decision decision = enforcer.decide(Request.of(address, "/"), 1);

      InstalledRedis.redisCli(slow.port(), "client unpause");
      assertThat(decision.outcome()).isEqualTo(Outcome.STORE_UNAVAILABLE);
      assertThat(plane.callers().show(Request.of(address, "/")).get(1).isInUse()).isFalse();
    }
  }

  private String nodeOf(String kind, String caller) {
    Session session = link.session();
    return session.nodeOf(session.slotOf(keys.counter(kind, caller, "any", "f")));
  }
}
