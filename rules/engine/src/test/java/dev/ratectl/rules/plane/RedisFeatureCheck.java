package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.counter.ScriptHealth;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Trial;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.stats.Tally;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;
import java.util.List;

/** Exercises every command that the engine sends to Redis, to test a topology completely. */
final class RedisFeatureCheck {
  private static final String RULES =
      """
      rules:
        - {name: f, target: ip, endpoint: /f, limit: 2, window: 1h, also: [{limit: 9, window: 1d}]}
        - {name: s, target: ip, endpoint: /s, limit: 2, window: 1h, algorithm: sliding_window}
        - {name: t, target: ip, endpoint: /t, limit: 2, window: 1h, algorithm: token_bucket}
        - {name: shade, target: user, endpoint: /*, limit: 1, window: 1, algorithm: sliding_window, shadow: true}
        - {name: site, layer: site, target: all, endpoint: /*, limit: 999, window: 1h}
        - {name: shut, layer: site, target: all, endpoint: /*, methods: [PUT], limit: 1, window: 1h}
      """;

  private RedisFeatureCheck() {}

  /** Returns how the plane describes its Redis. */
  static String runAgainst(String redisUri) {
    try (Web2Plane plane = open(redisUri)) {
      Enforcer enforcer = plane.startEnforcer();
      EngineFixtures.sync(plane, EngineFixtures.rules(RULES));
      eventually().until(() -> enforcer.revision().number() == 1);

      List<Decision> decisions =
          EngineFixtures.runConcurrently(
              90, i -> enforcer.decide(request(i % 10, "fst".charAt(i % 3)), 1));
      assertThat(decisions).noneMatch(Decision::degraded).filteredOn(Decision::allowed).hasSize(60);
      eventually()
          .until(() -> plane.statistics().violations(Duration.ofHours(1), 99).user().size() == 10);

      refundEachAlgorithm(plane);
      assertThat(plane.callers().reset(request(1, 'f'))).isTrue();
      eventually().until(() -> enforcer.decide(request(1, 'f'), 1).allowed());
      BlockListFixtures.block(plane, "feed", "198.51.100.0/24");
      eventually().until(() -> BlockListFixtures.isBlocked(enforcer, "198.51.100.1"));
      BlockListFixtures.apply(plane, BlockListAction.lift("feed"));
      applyAction(plane, Action.pause());
      eventually().until(() -> enforcer.status().paused());
      try (Trial trial = plane.callers().trial(RuleSet.EMPTY.fallback())) {
        trial.spend();
        assertThat(trial.bytes()).isPositive();
      }
      assertThat(plane.callers().checkScript()).isEqualTo(new ScriptHealth(List.of(), List.of()));
      overflowTheStatistics(plane);
      assertThat(enforcer.status().problem()).isNull();
      return plane.health().redis().detail();
    }
  }

  static Web2Plane open(String redisUri) {
    return Web2Plane.open(
        EngineFixtures.settings(redisUri, SharedServers.mongoUri(), EngineFixtures.namespace()));
  }

  private static void refundEachAlgorithm(Web2Plane plane) {
    assertThat(plane.callers().check(request(99, 'f').withMethod("PUT"), 1).allowed()).isTrue();
    for (char path : "fst".toCharArray()) {
      Request request = request(50, path).withUser(null, null);
      for (int left = 1; left >= 0; left--) {
        assertThat(plane.callers().check(request.withMethod("PUT"), 1).allowed()).isFalse();
        assertThat(plane.callers().check(request, 1).allowance().remaining()).isEqualTo(left);
      }
    }
  }

  @SuppressWarnings("deprecation")
  private static void overflowTheStatistics(Web2Plane plane) {
    Tally tally = plane.statistics().tally();
    for (int flush = 0; flush < 2; flush++) {
      for (int i = 0; i < 600; i++) {
        tally.violation(Caller.user(flush + "-" + i));
        tally.caller(request(1, 'f').withUser(flush + "-" + i, null), 64, Tally.Result.ALLOWED);
      }
      tally.flush(EngineFixtures.TIMEOUT);
    }
    assertThat(plane.statistics().violations(Duration.ofHours(1), 9_999).user()).hasSize(1_210);
    TopCallers top =
        plane.statistics().topCallers(Duration.ofHours(1), TopCallers.Grouping.CALLER, 9_999);
    assertThat(top.callers().get(0).caller()).isEqualTo("192.0.2.1");
    assertThat(top.callers().get(0).requests()).isGreaterThanOrEqualTo(1_200);
  }

  private static Request request(int caller, char path) {
    return Request.of("192.0.2." + caller, "/" + path).withUser("{" + caller + "}:*", null);
  }
}
