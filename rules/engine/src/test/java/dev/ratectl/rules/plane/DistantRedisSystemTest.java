package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.PendingDecision;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A Redis whose round trip fits into the decision timeout once, but not twice. */
class DistantRedisSystemTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(1);
  private static final Duration ROUND_TRIP = Duration.ofMillis(680);
  private static final int LIMIT = 1_000;

  private final LocalServer server = InstalledRedis.single();
  @AutoClose private final TcpProxy proxy = new TcpProxy(server.uri());
  @AutoClose private final Web2Plane near = RedisFeatureCheck.open(server.uri());

  @AutoClose
  private final Web2Plane far =
      Web2Plane.open(
          EngineFixtures.settings(proxy.uri(), SharedServers.mongoUri(), near.namespace())
              .withDecisionTimeout(TIMEOUT));

  @BeforeEach
  void syncRules() {
    sync(near, perHour(LIMIT));
  }

  @AfterEach
  void stop() {
    server.kill();
  }

  @Test
  void everyDecisionSucceedsFromTheStartAndAfterTheScriptsAreFlushed() {
    proxy.delay(ROUND_TRIP);
    Enforcer enforcer = far.startEnforcer();

    assertThat(decideInTurn(enforcer)).noneMatch(Decision::degraded);
    InstalledRedis.redisCli(server.port(), "script flush");
    assertThat(decideInTurn(enforcer)).noneMatch(Decision::degraded);

    assertThat(spent()).isEqualTo(40);
  }

  @Test
  void decisionsThatTimeOutDuringAReconnectSpendNothing() {
    Enforcer enforcer = far.startEnforcer();
    proxy.delay(ROUND_TRIP);
    List<Decision> decisions = new ArrayList<>(decideInTurn(enforcer));

    InstalledRedis.redisCli(server.port(), "client kill type normal");
    InstalledRedis.redisCli(server.port(), "script flush");
    eventually()
        .until(
            () -> {
              List<Decision> round = decideInTurn(enforcer);
              decisions.addAll(round);
              return round.stream().noneMatch(Decision::degraded);
            });

    assertThat(decisions).anyMatch(Decision::degraded);
    assertThat(spent()).isEqualTo(decisions.stream().filter(d -> !d.degraded()).count());
  }

  @Test
  void beyondTheTimeoutNothingIsSpent() {
    proxy.delay(TIMEOUT.plusMillis(300));
    Enforcer enforcer = far.startEnforcer();

    assertThat(decideInTurn(enforcer)).allMatch(Decision::degraded);

    assertThat(spent()).isZero();
  }

  /** A slow reply makes the next deadline too early, as a jump of Redis's clock does. */
  @Test
  void aDecisionThatRedisWronglyRefusesAsLateIsSentAgainAndSpentOnce() {
    Rule rule = perHour(LIMIT).rules().get(0);
    Charge charge = new Charge(rule.name(), rule.quota(), Caller.user("eve"));
    // An enforcer's polls would overtake each other in the proxy when the delay ends.
    try (RedisLink link = new RedisLink(proxy.uri(), EngineFixtures.TIMEOUT)) {
      RedisLimiter limiter = new RedisLimiter(link, new Keys(near.namespace()), TIMEOUT);
      limiter.warmUp(link.session()).forEach(PendingDecision::await);
      proxy.delay(TIMEOUT.multipliedBy(3));
      assertThatThrownBy(() -> limiter.spend(charge, 1)).isInstanceOf(RulesException.class);
      // Redis replies in order, so this waits for the slow reply.
      link.read(session -> session.commands().ping());
      proxy.delay(Duration.ZERO);

      assertThat(limiter.spend(charge, 1).allowances().get(0).remaining()).isEqualTo(LIMIT - 1);
    }
  }

  /** Starts 20 decisions, 40 ms apart, so that most find a call under way. */
  private static List<Decision> decideInTurn(Enforcer enforcer) {
    return EngineFixtures.runConcurrently(
        20,
        i -> {
          LockSupport.parkNanos(MILLISECONDS.toNanos(40L * i));
          return enforcer.decide(TestStores.REQUEST, 1);
        });
  }

  private long spent() {
    return LIMIT - near.callers().show(TestStores.REQUEST).get(0).allowances().get(0).remaining();
  }
}
