package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.counter.PendingLayers;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A Redis that looks like one server, but refuses a call whose keys are in several slots. */
class ShardedRedisTest {
  private static final String ADDRESS_AND_SITE =
      """
      rules:
        - {name: address, target: ip, limit: 3, window: 1h, algorithm: fixed_window}
        - {name: site, layer: site, target: all, limit: 2, window: 1h}
      """;

  private static LocalServer server;

  @AutoClose private final Web2Plane plane = RedisFeatureCheck.open(server.uri());

  @BeforeAll
  static void startSharded() {
    // The cluster bus listens 10,000 above the port, and Redis 6.2 has no option to move it.
    int port =
        IntStream.generate(Ports::free)
            .filter(free -> Ports.areFree(free + 10_000, 1))
            .findFirst()
            .orElseThrow();
    server =
        SharedServers.untilExit(
            folder ->
                LocalRedis.start(
                    folder, port, "--cluster-enabled", "yes", "--rename-command", "HELLO", ""));
    try (RedisLink link = new RedisLink(server.uri(), EngineFixtures.TIMEOUT)) {
      link.write(
          session -> session.commands().clusterAddSlots(IntStream.range(0, 16_384).toArray()));
      eventually()
          .until(
              () ->
                  link.<String>read(session -> session.commands().clusterInfo())
                      .contains("state:ok"));
    }
  }

  @AfterAll
  static void stop() {
    server.kill();
  }

  @Test
  void everyFeatureWorks() {
    assertThat(RedisFeatureCheck.runAgainst(server.uri())).endsWith("sharded behind one address");
  }

  @Test
  void aRefusedBatchIsDecidedOnceAndLaterBatchesAreNotRefused() {
    try (RedisLink link = new RedisLink(server.uri(), EngineFixtures.TIMEOUT)) {
      RedisLimiter limiter =
          new RedisLimiter(link, new Keys(plane.namespace()), EngineFixtures.TIMEOUT);
      Quota quota = Quota.of(Algorithm.FIXED_WINDOW, 5, new Window(3600));
      List<Charge> charges =
          IntStream.range(0, 600)
              .mapToObj(i -> new Charge("all", quota, Caller.user("u" + i)))
              .toList();

      assertThat(limiter.submit(charges, 1)).allMatch(d -> d.await().allowance().remaining() == 4);
      link.write(session -> session.commands().configResetstat());
      assertThat(limiter.submit(charges, 1)).allMatch(d -> d.await().allowance().remaining() == 3);

      assertThat(link.<String>read(session -> session.commands().info("errorstats")))
          .doesNotContain("CROSSSLOT");
    }
  }

  @Test
  void commandsHandleAnAddressAndAUserTogether() {
    sync(
        plane,
        EngineFixtures.rules(
            """
            rules:
              - {name: address, target: ip, limit: 2, window: 1h}
              - {name: person, target: user, limit: 2, window: 1h, shadow: true}
            """));
    Request request = TestStores.REQUEST.withUser("ana", null);

    assertThat(inNewProcess(callers -> callers.check(request, 1)).shadows()).hasSize(1);
    List<Usage> used = inNewProcess(callers -> callers.show(request));
    assertThat(used).hasSize(2).allMatch(Usage::isInUse);
    boolean removed =
        inNewProcess(callers -> callers.reset(used.stream().map(Usage::charge).toList()));

    assertThat(removed).isTrue();
    assertThat(plane.callers().show(request)).noneMatch(Usage::isInUse);
  }

  @Test
  void layersThatWereRefusedTogetherAreSpentOnceEachOrRefunded() {
    sync(plane, EngineFixtures.rules(ADDRESS_AND_SITE));

    assertThat(
            IntStream.range(0, 3).mapToObj(i -> inNewProcess(c -> c.check(TestStores.REQUEST, 1))))
        .map(Decision::allowed)
        .containsExactly(true, true, false);

    assertThat(plane.callers().show(TestStores.REQUEST))
        .map(usage -> usage.allowances().get(0).remaining())
        .containsExactly(1L, 0L);
  }

  @Test
  void asynchronousDecisionsTakeTheStepsAndRefund() {
    EngineFixtures.sync(plane, EngineFixtures.rules(ADDRESS_AND_SITE));
    Enforcer enforcer = plane.startEnforcer();

    assertThat(
            IntStream.range(0, 3)
                .mapToObj(
                    i -> enforcer.decideAsync(TestStores.REQUEST, 1).toCompletableFuture().join()))
        .map(Decision::allowed)
        .containsExactly(true, true, false);

    eventually()
        .untilAsserted(
            () ->
                assertThat(plane.callers().show(TestStores.REQUEST))
                    .map(usage -> usage.allowances().get(0).remaining())
                    .containsExactly(1L, 0L));
  }

  @Test
  void aRefundAfterTheLinkHasClosedIsDropped() {
    Quota quota = Quota.of(Algorithm.FIXED_WINDOW, 1, new Window(3600));
    List<Charge> layers =
        List.of(
            new Charge("user", quota, Caller.user("ana")), new Charge("site", quota, Caller.ALL));
    PendingLayers denied;
    try (RedisLink link = new RedisLink(server.uri(), EngineFixtures.TIMEOUT)) {
      RedisLimiter limiter =
          new RedisLimiter(link, new Keys(plane.namespace()), EngineFixtures.TIMEOUT);
      limiter.spend(layers.get(1), 1);
      denied = limiter.submitTogether(List.of(layers), 1).get(0);
      assertThat(denied.await().counted().allowed()).isFalse();
    }

    assertThatCode(denied::refund).doesNotThrowAnyException();
  }

  /** Each command is a new process, which does not know yet that Redis is sharded. */
  private <T> T inNewProcess(Function<Callers, T> command) {
    try (Web2Plane another =
        Web2Plane.open(
            EngineFixtures.settings(server.uri(), SharedServers.mongoUri(), plane.namespace()))) {
      return command.apply(another.callers());
    }
  }
}
