package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.Fixtures;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests the behaviour that is specific to the Redis limiter, on Redis's real clock. */
class RedisLimiterTest {
  private static final Duration SHORT = Duration.ofMillis(200);

  private final String namespace = Fixtures.namespace();
  private final Keys keys = new Keys(namespace);
  @AutoClose private final TcpProxy proxy = new TcpProxy(SharedServers.redisUri());
  @AutoClose private final RedisLink link = new RedisLink(proxy.uri(), Fixtures.PATIENCE);

  @AutoClose
  private final RedisLink direct = new RedisLink(SharedServers.redisUri(), Fixtures.PATIENCE);

  private final RedisLimiter limiter = new RedisLimiter(link, keys, Fixtures.PATIENCE);

  @ParameterizedTest
  @EnumSource
  void aCallerCostsOneKeyWhichExpiresAndDoesNotGrowUnderDenials(Algorithm algorithm) {
    Charge charge = charge("ana", algorithm, 5);
    Fixtures.together(20, i -> limiter.spend(charge, 1));
    long bytes = limiter.bytes(charge);

    Fixtures.together(20, i -> limiter.spend(charge, 1));

    assertThat(limiter.bytes(charge)).isPositive().isEqualTo(bytes);
    assertThat(Fixtures.keys(direct, namespace))
        .singleElement()
        .extracting(key -> direct.<Long>read(session -> session.commands().pttl(key)))
        .satisfies(life -> assertThat(life).isBetween(3_000_000L, 3_600_000L));
  }

  @Test
  void aDecisionIsOneRoundTripWithItsShadows() {
    limiter.peek(charge("ana"), 1);
    long before = proxy.sends();

    limiter.submit(List.of(charge("ana"), charge("bo")), 1).forEach(Ticket::await);

    assertThat(proxy.sends() - before).isEqualTo(1);
  }

  @Test
  void equalRequestsThatWaitTogetherGetTheAnswersOfOneAtATime() {
    List<Ticket> tickets = limiter.submit(Collections.nCopies(4, charge("ana")), 2);

    assertThat(tickets.stream().map(Ticket::await))
        .map(verdict -> verdict.allowed() + " " + verdict.allowance().remaining())
        .containsExactly("true 3", "true 1", "false 1", "false 1");
  }

  @Test
  void moreDecisionsThanOneCallHoldsAreAllAnswered() {
    List<Charge> charges = IntStream.range(0, 1_000).mapToObj(i -> charge("user " + i)).toList();

    assertThat(limiter.submit(charges, 1)).allMatch(ticket -> ticket.await().allowed());
  }

  @Test
  void oneCallersDamagedKeyFailsOnlyThatCaller() {
    direct.write(session -> session.commands().sadd(keys.counter("user", "bo", "all", "f"), "x"));

    for (int round = 0; round < 5; round++) {
      List<Ticket> tickets = limiter.submit(List.of(charge("ana"), charge("bo"), charge("cy")), 1);

      assertThat(tickets.get(0).await().allowed()).isTrue();
      assertThatThrownBy(tickets.get(1)::await).hasMessageContaining("WRONGTYPE");
      assertThat(tickets.get(2).await().allowed()).isTrue();
    }
  }

  @Test
  void decisionsGoOnAfterTheScriptsAreFlushed() {
    limiter.spend(charge("ana"), 1);

    direct.write(session -> session.commands().scriptFlush());

    assertThat(limiter.spend(charge("ana"), 1).allowance().remaining()).isEqualTo(3);
  }

  @Test
  void aDecisionWhoseAnswerWasLostIsNotSentAgain() {
    limiter.peek(charge("ana"), 1);
    RedisLimiter witness = new RedisLimiter(direct, keys, Fixtures.PATIENCE);
    proxy.loseReplies();
    Ticket lost = limiter.submit(List.of(charge("ana")), 1).get(0);
    Fixtures.eventually().until(() -> remaining(witness) == 4);

    proxy.restore();

    assertThatThrownBy(lost::await)
        .satisfies(Fixtures.failure(RulesException.Kind.UNKNOWN, "unreachable"));
    Fixtures.eventually().ignoreExceptions().until(() -> remaining(limiter) > 0);
    assertThat(remaining(limiter)).isEqualTo(4);
  }

  @Test
  void aDecisionThatReachesRedisAfterItsTimeSpendsNothing() {
    RedisLimiter hasty = connected(new RedisLimiter(link, keys, SHORT));
    // Redis reads no further commands from a connection while that connection is blocked.
    var blocked = link.session().commands().blpop(1, "ratectl:" + namespace + ":nothing");

    assertThatThrownBy(() -> hasty.spend(charge("ana"), 1)).hasMessageContaining("within 200ms");

    Fixtures.eventually().until(blocked::isDone);
    assertThat(remaining(connected(hasty))).isEqualTo(5);
  }

  @Test
  void aSilentRedisOpensTheBreakerWhichClosesWhenItAnswersAgain() {
    RedisLimiter hasty = connected(new RedisLimiter(link, keys, SHORT));
    proxy.freeze();

    // Only a decision that was never sent is known to have failed.
    Fixtures.eventually()
        .untilAsserted(
            () ->
                assertThatThrownBy(() -> hasty.spend(charge("ana"), 1))
                    .satisfies(Fixtures.failure(RulesException.Kind.FAILED, "unreachable")));
    proxy.restore();

    connected(hasty);
    assertThat(remaining(limiter)).isEqualTo(5);
  }

  private static RedisLimiter connected(RedisLimiter limiter) {
    Fixtures.eventually().ignoreExceptions().until(() -> limiter.peek(charge("any"), 1).allowed());
    return limiter;
  }

  private static long remaining(RedisLimiter limiter) {
    return limiter.peek(charge("ana"), 1).allowance().remaining();
  }

  private static Charge charge(String user) {
    return charge(user, Algorithm.FIXED_WINDOW, 5);
  }

  private static Charge charge(String user, Algorithm algorithm, long count) {
    return new Charge("all", Quota.of(algorithm, count, new Window(3600)), Caller.user(user));
  }
}
