package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.counter.DecisionRequest.Operation;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The script's refunds, when time passes and others spend between a charge and its refund. */
class RefundTest {
  @AutoClose
  private static final RedisLink REDIS =
      new RedisLink(SharedServers.redisUri(), EngineFixtures.TIMEOUT);

  private final AtomicLong now = new AtomicLong(1_800_000_000_123L);
  private final VirtualTimeRedisLimiter limiter = new VirtualTimeRedisLimiter(REDIS, now::get);

  @ParameterizedTest
  @EnumSource
  void aRefundRestoresEveryLimit(Algorithm algorithm) {
    Charge charge = charge(algorithm, 5, 3600, new Limit(7, new Window(86_400)));
    limiter.spend(charge, 1);
    now.addAndGet(5);
    DecisionRequest refund = spendRefundably(charge, 3);
    now.addAndGet(5);

    limiter.send(refund);

    assertThat(limiter.peek(charge, 1).allowances())
        .map(Allowance::remaining)
        .containsExactly(4L, 6L);
  }

  @Test
  void aRefundSkipsAWindowThatOpenedAfterTheChargeAndStillReachesTheLongerOne() {
    Charge charge = charge(Algorithm.FIXED_WINDOW, 2, 1, new Limit(9, new Window(60)));
    limiter.spend(charge, 1);
    now.addAndGet(999);
    DecisionRequest refund = spendRefundably(charge, 1);
    now.addAndGet(1);
    limiter.spend(charge, 2);

    limiter.send(refund);

    assertThat(limiter.peek(charge, 1).allowances())
        .map(Allowance::remaining)
        .containsExactly(0L, 6L);
  }

  @Test
  void aSlidingWindowLosesTheRefundedEntryAndKeepsTheTimeOfLaterOnes() {
    Charge charge = charge(Algorithm.SLIDING_WINDOW, 2, 10);
    DecisionRequest refund = spendRefundably(charge, 1);
    now.addAndGet(300);
    limiter.spend(charge, 1);

    limiter.send(refund);

    Verdict verdict = limiter.peek(charge, 2);
    assertThat(verdict.allowance().remaining()).isEqualTo(1);
    assertThat(verdict.retryAfter()).hasSeconds(10);
  }

  @Test
  void aBucketIsNotPaidForATokenThatHasComeBackByItself() {
    Quota quota =
        new Quota(
            Algorithm.TOKEN_BUCKET, new Limit(10, new Window(1), 1), List.of(), OnFailure.LOCAL);
    Charge charge = new Charge("api", quota, Caller.user("ana"));
    DecisionRequest refund = spendRefundably(charge, 1);
    now.addAndGet(100);
    assertThat(limiter.spend(charge, 1).allowed()).isTrue();

    limiter.send(refund);

    assertThat(limiter.peek(charge, 1).allowed()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void aDenialIsFinalFromTheMomentThatRefundsAreRefused(Algorithm algorithm) {
    Charge charge = charge(algorithm, 1, 3600);
    DecisionRequest again = new DecisionRequest(List.of(charge), 1, Operation.SPEND_REFUNDABLY);
    DecisionRequest refund = spendRefundably(charge, 1);

    now.addAndGet(999);
    assertThat(limiter.send(again).refundable()).isTrue();
    now.addAndGet(1);
    assertThat(limiter.send(again).refundable()).isFalse();

    limiter.send(refund);
    assertThat(limiter.peek(charge, 1).allowed()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void aRefundAfterAResetTakesNothingFromLaterRequests(Algorithm algorithm) {
    Charge charge = charge(algorithm, 2, 3600);
    DecisionRequest refund = spendRefundably(charge, 1);
    limiter.reset(charge);
    now.addAndGet(1);
    spendRefundably(charge, 2);

    limiter.send(refund);

    now.addAndGet(100);
    assertThat(limiter.peek(charge, 1).allowed()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void aRefundKeepsTheExpiryOfALongerWindowThatHasReplacedItsOwn(Algorithm algorithm) {
    Charge hourly = charge(algorithm, 3, 3600);
    DecisionRequest refund = spendRefundably(charge(algorithm, 3, 2), 1);
    now.addAndGet(1);
    limiter.spend(hourly, 2);

    limiter.send(refund);

    now.addAndGet(10_000);
    assertThat(limiter.peek(hourly, 2).allowed()).isFalse();
  }

  @Test
  void aLateRefundSaysThatTheChargeStaysSpent() {
    Charge charge = charge(Algorithm.FIXED_WINDOW, 2, 3600);
    DecisionRequest early = spendRefundably(charge, 1);
    now.addAndGet(1);
    DecisionRequest later = spendRefundably(charge, 1);
    now.addAndGet(999);

    assertThat(limiter.send(early).refundable()).isFalse();
    assertThat(limiter.send(later).refundable()).isTrue();
    assertThat(limiter.peek(charge, 1).allowance().remaining()).isEqualTo(1);
  }

  @Test
  void aDenialThatAnotherProcessUndoesIsNotCachedAndALastingOneIs() {
    Request request = Request.of("192.0.2.7", "/");
    try (Web2Plane plane = Web2Plane.open(EngineFixtures.settings())) {
      RuleSet rules =
          EngineFixtures.rules(
              "rules: [{name: api, target: ip, limit: 2, window: 1d, algorithm: fixed_window}]");
      EngineFixtures.sync(plane, rules);
      Enforcer enforcer = plane.startEnforcer();
      Charge charge = new Charge("api", rules.get("api").quota(), Caller.ip(request.address(), 64));
      Keys keys = new Keys(plane.namespace());
      // The other process's clock is ahead, so no stall of this machine makes its refund late.
      long ahead = System.currentTimeMillis() + Duration.ofHours(1).toMillis();
      VirtualTimeRedisLimiter other = new VirtualTimeRedisLimiter(REDIS, keys, () -> ahead);
      DecisionRequest step = new DecisionRequest(List.of(charge), 2, Operation.SPEND_REFUNDABLY);
      other.send(step);
      assertThat(enforcer.decide(request, 2).allowed()).isFalse();

      other.send(step.refund(ahead));

      assertThat(enforcer.decide(request, 2).allowed()).isTrue();
      // This reset is not announced, so only the cache can deny the next request.
      assertThat(enforcer.decide(request, 2).allowed()).isFalse();
      new RedisLimiter(REDIS, keys, EngineFixtures.TIMEOUT).reset(charge);
      assertThat(enforcer.decide(request, 2).allowed()).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource
  void refundsInAnyOrderNeverLetMoreThanTheLimitThrough(Algorithm algorithm) {
    Random random = new Random(algorithm.name().hashCode());
    // A small bucket that refills fast is often full, which is when a refund could pay too much.
    Limit limit = new Limit(12, new Window(1), algorithm == Algorithm.TOKEN_BUCKET ? 3 : 12);
    Charge charge =
        new Charge("api", new Quota(algorithm, limit, List.of(), OnFailure.LOCAL), Caller.ALL);
    AtomicLong keptAt = new AtomicLong();
    MemoryLimiter onlyKept = new MemoryLimiter(keptAt::get, 10);
    Map<Long, Long> keptByWindowEnd = new HashMap<>();
    List<DecisionRequest> refunds = new ArrayList<>();
    int denials = 0;
    for (int step = 0; step < 600; step++) {
      now.addAndGet(random.nextBoolean() ? 0 : random.nextInt(250));
      if (!refunds.isEmpty() && random.nextInt(3) == 0) {
        limiter.send(refunds.remove(random.nextInt(refunds.size())));
        continue;
      }
      long cost = 1L + random.nextInt(2);
      DecisionRequest request =
          new DecisionRequest(List.of(charge), cost, Operation.SPEND_REFUNDABLY);
      Verdict verdict = limiter.send(request).verdicts().get(0);
      if (!verdict.allowed()) {
        denials++;
      } else if (random.nextInt(3) == 0) {
        refunds.add(request.refund(now.get()));
      } else if (algorithm == Algorithm.FIXED_WINDOW) {
        // A refunded request may have opened the window, so the windows are Redis's own.
        long end = now.get() + verdict.allowance().reset().toMillis();
        assertThat(keptByWindowEnd.merge(end, cost, Long::sum)).isLessThanOrEqualTo(12);
      } else {
        keptAt.set(now.get());
        assertThat(onlyKept.spend(charge, cost).allowed()).as("step %s", step).isTrue();
      }
    }
    assertThat(denials).isBetween(50, 400);
  }

  /** Returns the refund. */
  private DecisionRequest spendRefundably(Charge charge, long cost) {
    DecisionRequest request =
        new DecisionRequest(List.of(charge), cost, Operation.SPEND_REFUNDABLY);
    DecisionReply reply = limiter.send(request);
    assertThat(reply.verdicts()).allMatch(Verdict::allowed);
    return request.refund(reply.serverTime());
  }

  private static Charge charge(Algorithm algorithm, long count, long seconds, Limit... also) {
    Limit limit = new Limit(count, new Window(seconds));
    return new Charge(
        "api", new Quota(algorithm, limit, List.of(also), OnFailure.LOCAL), Caller.user("ana"));
  }
}
