package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.limit.Verdict;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests the behaviour that is specific to the Redis limiter, on Redis's real clock. */
class RedisLimiterTest {
  private static final Duration SHORT_TIMEOUT = Duration.ofMillis(200);

  private final String namespace = EngineFixtures.namespace();
  private final Keys keys = new Keys(namespace);
  @AutoClose private final TcpProxy proxy = new TcpProxy(SharedServers.redisUri());
  @AutoClose private final RedisLink link = new RedisLink(proxy.uri(), EngineFixtures.TIMEOUT);

  @AutoClose
  private final RedisLink direct = new RedisLink(SharedServers.redisUri(), EngineFixtures.TIMEOUT);

  private final RedisLimiter limiter = new RedisLimiter(link, keys, EngineFixtures.TIMEOUT);

  @ParameterizedTest
  @EnumSource
  void aCallerCostsOneKeyWhichExpiresAndDoesNotGrowUnderDenials(Algorithm algorithm) {
    Charge charge = charge("ana", algorithm, 5);
    EngineFixtures.runConcurrently(20, i -> limiter.spend(charge, 1));
    long bytes = limiter.memoryUsage(charge);

    EngineFixtures.runConcurrently(20, i -> limiter.spend(charge, 1));

    assertThat(limiter.memoryUsage(charge)).isPositive().isEqualTo(bytes);
    assertThat(EngineFixtures.keys(direct, namespace))
        .singleElement()
        .extracting(key -> direct.<Long>read(session -> session.commands().pttl(key)))
        .satisfies(ttl -> assertThat(ttl).isBetween(3_000_000L, 3_600_000L));
  }

  @Test
  void aDecisionIsOneRoundTripWithItsShadows() {
    limiter.peek(charge("ana"), 1);
    long before = proxy.sends();

    limiter.submit(List.of(charge("ana"), charge("bo")), 1).forEach(PendingDecision::await);

    assertThat(proxy.sends() - before).isEqualTo(1);
  }

  @Test
  void layersOfDifferentAlgorithmsShareACallWithOtherRequestsAndAreMerged() {
    limiter.peek(charge("ana"), 1);
    Charge site =
        new Charge("site", Quota.of(Algorithm.TOKEN_BUCKET, 3, new Window(3600)), Caller.ALL);
    List<Charge> ana = List.of(charge("ana", Algorithm.SLIDING_WINDOW, 2), site);
    List<Charge> bo = List.of(charge("bo"), site);
    long before = proxy.sends();

    List<PendingLayers> pending = limiter.submitTogether(List.of(ana, ana, ana, bo, bo), 1);

    assertThat(pending.stream().map(PendingLayers::awaitVerdict))
        .map(v -> v.allowed() + " " + v.charge().rule() + " " + v.verdict().allowance().remaining())
        .containsExactly("true all 1", "true all 0", "false all 0", "true site 0", "false site 0");
    assertThat(proxy.sends() - before).isEqualTo(1);
    assertThat(EngineFixtures.keys(direct, namespace)).hasSize(3);
  }

  @Test
  void mergedRequestsGetTheSameAnswersAsSequentialOnes() {
    List<PendingDecision> pending = limiter.submit(Collections.nCopies(4, charge("ana")), 2);

    assertThat(pending.stream().map(PendingDecision::await))
        .map(verdict -> verdict.allowed() + " " + verdict.allowance().remaining())
        .containsExactly("true 3", "true 1", "false 1", "false 1");
  }

  @Test
  void moreDecisionsThanOneCallHoldsAreAllAnswered() {
    List<Charge> charges = IntStream.range(0, 1_000).mapToObj(i -> charge("user " + i)).toList();

    assertThat(limiter.submit(charges, 1)).allMatch(decision -> decision.await().allowed());
  }

  @Test
  void morePeeksThanMayBeInFlightAreAnsweredInOrder() {
    List<Charge> charges = IntStream.range(0, 4_100).mapToObj(i -> charge("user " + i)).toList();
    limiter.spend(charges.get(2_000), 1);
    limiter.spend(charges.get(4_099), 2);

    List<Verdict> verdicts = limiter.peek(charges, 1);

    assertThat(IntStream.of(0, 1_999, 2_000, 4_098, 4_099).mapToObj(verdicts::get))
        .map(verdict -> verdict.allowance().remaining())
        .containsExactly(5L, 5L, 4L, 5L, 3L);
  }

  @Test
  void decisionsAreSentAlthoughNoEarlierCallIsAnswered() {
    limiter.peek(charge("ana"), 1);
    RedisLimiter observer = new RedisLimiter(direct, keys, EngineFixtures.TIMEOUT);
    proxy.loseReplies();
    limiter.submit(Collections.nCopies(100, charge("bo")), 1);

    limiter.submit(List.of(charge("ana")), 1);

    EngineFixtures.eventually().until(() -> remaining(observer) == 4);
  }

  @Test
  void oneCallersDamagedKeyFailsOnlyThatCaller() {
    direct.write(session -> session.commands().sadd(keys.counter("user", "bo", "all", "f"), "x"));

    for (int round = 0; round < 5; round++) {
      List<PendingDecision> pending =
          limiter.submit(List.of(charge("ana"), charge("bo"), charge("cy")), 1);

      assertThat(pending.get(0).await().allowed()).isTrue();
      assertThatThrownBy(pending.get(1)::await).hasMessageContaining("WRONGTYPE");
      assertThat(pending.get(2).await().allowed()).isTrue();
    }
  }

  /** The text is as long as a counter, and reads as a time thousands of years from now. */
  @ParameterizedTest
  @CsvSource({"FIXED_WINDOW, 20", "SLIDING_WINDOW, 18", "TOKEN_BUCKET, 24"})
  void textInACountersKeyIsDamageAndFailsTheRequestBeforeItSpends(Algorithm algorithm, int length) {
    Charge damaged = charge("bo", algorithm, 5);
    String key = limiter.router().keysOf(damaged).get(0);
    String text = "x".repeat(length);
    if (algorithm == Algorithm.SLIDING_WINDOW) {
      direct.write(session -> session.commands().rpush(key, text));
    } else {
      direct.write(session -> session.commands().set(key, text));
    }

    assertThatThrownBy(() -> limiter.spendAll(List.of(damaged, charge("ana")), 1))
        .hasMessageContaining("caller reset");
    assertThat(remaining(limiter)).isEqualTo(5);
  }

  @Test
  void decisionsContinueAfterTheScriptsAreFlushed() {
    limiter.spend(charge("ana"), 1);

    direct.write(session -> session.commands().scriptFlush());

    assertThat(limiter.spend(charge("ana"), 1).allowance().remaining()).isEqualTo(3);
  }

  @Test
  void aDecisionWhoseAnswerWasLostIsNotSentAgain() {
    limiter.peek(charge("ana"), 1);
    RedisLimiter observer = new RedisLimiter(direct, keys, EngineFixtures.TIMEOUT);
    proxy.loseReplies();
    PendingDecision lost = limiter.submit(List.of(charge("ana")), 1).get(0);
    EngineFixtures.eventually().until(() -> remaining(observer) == 4);

    proxy.restore();

    assertThatThrownBy(lost::await)
        .satisfies(EngineFixtures.failure(RulesException.Kind.UNKNOWN, "unreachable"));
    EngineFixtures.eventually().ignoreExceptions().until(() -> remaining(limiter) > 0);
    assertThat(remaining(limiter)).isEqualTo(4);
  }

  @Test
  void aDecisionThatReachesRedisAfterItsDeadlineSpendsNothing() {
    RedisLimiter shortTimeout = connected(new RedisLimiter(link, keys, SHORT_TIMEOUT));
    // Redis reads no further commands from a connection while that connection is blocked.
    var blocked = link.session().commands().blpop(1, "ratectl:" + namespace + ":nothing");

    assertThatThrownBy(() -> shortTimeout.spend(charge("ana"), 1))
        .hasMessageContaining("within 200ms");

    EngineFixtures.eventually().until(blocked::isDone);
    assertThat(remaining(connected(shortTimeout))).isEqualTo(5);
  }

  @Test
  void anUnresponsiveRedisOpensTheBreakerWhichClosesWhenItAnswersAgain() {
    RedisLimiter shortTimeout = connected(new RedisLimiter(link, keys, SHORT_TIMEOUT));
    proxy.freeze();

    // Only a decision that was never sent is known to have failed.
    EngineFixtures.eventually()
        .untilAsserted(
            () ->
                assertThatThrownBy(() -> shortTimeout.spend(charge("ana"), 1))
                    .satisfies(EngineFixtures.failure(RulesException.Kind.FAILED, "unreachable")));
    proxy.restore();

    connected(shortTimeout);
    assertThat(remaining(limiter)).isEqualTo(5);
  }

  private static RedisLimiter connected(RedisLimiter limiter) {
    EngineFixtures.eventually()
        .ignoreExceptions()
        .until(() -> limiter.peek(charge("any"), 1).allowed());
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
