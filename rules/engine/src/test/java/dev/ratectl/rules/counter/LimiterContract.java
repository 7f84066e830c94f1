package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.model.Window;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests that every limiter must pass, wherever it keeps its counters. */
abstract class LimiterContract extends LayersContract {
  @ParameterizedTest
  @EnumSource
  void allowsTheLimitAndCountsDown(Algorithm algorithm) {
    Charge charge = charge(algorithm, 3, 60);

    assertThat(Stream.generate(() -> limiter.spend(charge, 1)).limit(4))
        .map(verdict -> verdict.allowed() + " " + verdict.allowance().remaining())
        .containsExactly("true 2", "true 1", "true 0", "false 0");
  }

  @ParameterizedTest
  @EnumSource
  void waitingExactlyTheRetryTimeIsEnoughAndLessIsNot(Algorithm algorithm) {
    Charge charge = charge(algorithm, 7, 60);
    for (int i = 0; i < 7; i++) {
      limiter.spend(charge, 1);
      now.addAndGet(13);
    }

    now.addAndGet(limiter.spend(charge, 3).retryAfter().toMillis() - 1);
    assertThat(limiter.spend(charge, 3).allowed()).isFalse();
    now.incrementAndGet();
    assertThat(limiter.spend(charge, 3).allowed()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void retryingWhileDeniedDoesNotLengthenTheWait(Algorithm algorithm) {
    Charge charge = charge(algorithm, 1, 60);
    limiter.spend(charge, 1);

    for (int second = 59; second > 0; second--) {
      now.addAndGet(1_000);
      assertThat(limiter.spend(charge, 1).retryAfter()).hasSeconds(second);
    }
  }

  @Test
  void aFixedWindowOpensAtTheFirstRequestAndEndsAllAtOnce() {
    Charge charge = charge(Algorithm.FIXED_WINDOW, 2, 10);
    limiter.spend(charge, 1);
    now.addAndGet(9_999);

    assertThat(countAllowed(5, charge)).isEqualTo(1);
    now.incrementAndGet();
    assertThat(countAllowed(5, charge)).isEqualTo(2);
  }

  @Test
  void aSlidingWindowFreesEachRequestAtItsOwnTime() {
    Charge charge = charge(Algorithm.SLIDING_WINDOW, 2, 10);
    limiter.spend(charge, 1);
    now.addAndGet(9_999);

    assertThat(countAllowed(5, charge)).isEqualTo(1);
    now.incrementAndGet();
    assertThat(countAllowed(5, charge)).isEqualTo(1);
  }

  @Test
  void aBucketOfThreePerSecondKeepsItsRateWithARequestEvery100Ms() {
    Charge charge = charge(Algorithm.TOKEN_BUCKET, 3, 1);
    long allowed = 0;
    for (int tick = 0; tick <= 200; tick++) {
      allowed += countAllowed(1, charge);
      now.addAndGet(100);
    }

    assertThat(allowed).isEqualTo(3 + 20 * 3);
  }

  @Test
  void aBurstThatOutlastsTheWindowIsNotRefilledByAnExpiry() {
    Limit limit = new Limit(1, new Window(1), 10);
    Charge charge = charge(new Quota(Algorithm.TOKEN_BUCKET, limit, List.of(), OnFailure.LOCAL));

    assertThat(countAllowed(12, charge)).isEqualTo(10);
    now.addAndGet(9_999);
    assertThat(countAllowed(12, charge)).isEqualTo(9);
  }

  @ParameterizedTest
  @EnumSource
  void everyLimitIsSpentOrNone(Algorithm algorithm) {
    List<Limit> daily = List.of(new Limit(3, new Window(86_400)));
    Charge charge =
        charge(new Quota(algorithm, new Limit(2, new Window(1)), daily, OnFailure.LOCAL));
    assertThat(countAllowed(5, charge)).isEqualTo(2);
    now.addAndGet(1_000);
    assertThat(countAllowed(5, charge)).isEqualTo(1);

    Verdict denial = limiter.spend(charge, 1);

    assertThat(denial.allowances()).map(Allowance::remaining).containsExactly(1L, 0L);
    assertThat(denial.allowance().limit()).isEqualTo(daily.get(0));
  }

  @ParameterizedTest
  @EnumSource
  void aCostAboveTheCapacityIsDeniedPermanentlyAndSpendsNothing(Algorithm algorithm) {
    Charge charge = charge(algorithm, 5, 60);

    for (long cost : new long[] {6, Long.MAX_VALUE}) {
      Verdict verdict = limiter.spend(charge, cost);
      assertThat(verdict.allowed()).isFalse();
      assertThat(verdict.retryAfter()).isNull();
    }
    assertThat(limiter.spend(charge, 5).allowed()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void aNewLimitAppliesAtOnceAndKeepsTheUsage(Algorithm algorithm) {
    assertThat(countAllowed(3, charge(algorithm, 5, 60))).isEqualTo(3);
    assertThat(countAllowed(9, charge(algorithm, 2, 60))).isZero();
    assertThat(countAllowed(9, charge(algorithm, 7, 60))).isEqualTo(4);
  }

  @ParameterizedTest
  @EnumSource
  void aLongerWindowOutlivesTheOldExpiry(Algorithm algorithm) {
    limiter.spend(charge(algorithm, 1, 1), 1);
    assertThat(countAllowed(1, charge(algorithm, 1, 3600))).isZero();

    now.addAndGet(60_000);

    assertThat(countAllowed(1, charge(algorithm, 1, 3600))).isZero();
  }

  @Test
  void aNewAlgorithmStartsFromZero() {
    for (Algorithm algorithm : Algorithm.values()) {
      assertThat(countAllowed(4, charge(algorithm, 2, 60))).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPeekSpendsNothingAndAResetGivesEverythingBack(Algorithm algorithm) {
    Charge charge = charge(algorithm, 2, 60);
    assertThat(limiter.peek(charge, 2).allowed()).isTrue();
    assertThat(limiter.reset(charge)).isFalse();
    assertThat(countAllowed(3, charge)).isEqualTo(2);
    assertThat(limiter.peek(charge, 1).allowed()).isFalse();

    assertThat(limiter.reset(charge)).isTrue();

    assertThat(countAllowed(3, charge)).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void aClockThatStepsBackGrantsNothing(Algorithm algorithm) {
    Charge charge = charge(algorithm, 2, 10);
    limiter.spend(charge, 1);
    now.addAndGet(-60_000);
    assertThat(countAllowed(3, charge)).isEqualTo(1);

    now.addAndGet(60_000);

    assertThat(countAllowed(3, charge)).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"FIXED_WINDOW", "TOKEN_BUCKET"})
  void theLargestLimitIsCountedToTheLastUnit(Algorithm algorithm) {
    long max = ((1L << 53) - 1) / 1_000;
    Charge charge = charge(algorithm, max, 1);

    assertThat(limiter.spend(charge, max - 1).allowance().remaining()).isEqualTo(1);
    assertThat(countAllowed(3, charge)).isEqualTo(1);
  }

  @Test
  void oddUserIdsAndRuleNamesNeverShareACounter() {
    List<String> ids =
        List.of(
            "a", "a:b", "a%3ab", "{a}", "}", "{}", "*", "a}:r", "é", "\uD800", "?", "192.0.2.1");
    List<Caller> callers = new ArrayList<>(ids.stream().map(Caller::user).toList());
    callers.add(Caller.user("x".repeat(5_000) + 1));
    callers.add(Caller.user("x".repeat(5_000) + 2));
    callers.add(new Caller(Target.IP, "192.0.2.1"));
    List<Limit> also = List.of(new Limit(9, new Window(60)));
    Quota quota =
        new Quota(Algorithm.FIXED_WINDOW, new Limit(1, new Window(60)), also, OnFailure.DENY);

    for (Caller caller : callers) {
      for (String rule : List.of("r", "r:f", "{r}")) {
        assertThat(countAllowed(2, new Charge(rule, quota, caller))).as("%s", caller).isEqualTo(1);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void twentyThreadsInOneMillisecondGetExactlyTheLimit(Algorithm algorithm) {
    Charge charge = charge(algorithm, 100, 60);

    List<List<Verdict>> verdicts =
        EngineFixtures.runConcurrently(
            20, i -> Stream.generate(() -> limiter.spend(charge, 1)).limit(10).toList());

    assertThat(verdicts.stream().flatMap(List::stream).filter(Verdict::allowed))
        .map(verdict -> verdict.allowance().remaining())
        .containsExactlyInAnyOrderElementsOf(LongStream.range(0, 100).boxed().toList());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void agreesWithTheReferenceLimiterThroughChangesOfLimitAndAlgorithm(long seed) {
    Random random = new Random(seed);
    List<Algorithm> algorithms = List.of(Algorithm.values());
    ReferenceLimiter model = new ReferenceLimiter();
    Quota quota = randomQuota(algorithms.get((int) seed % 3), random);
    Set<Boolean> answers = new HashSet<>();
    for (int step = 0; step < 600; step++) {
      int dice = random.nextInt(100);
      if (dice < 6) {
        quota =
            randomQuota(dice < 2 ? algorithms.get(random.nextInt(3)) : quota.algorithm(), random);
      } else if (dice < 7) {
        model.reset(quota);
        limiter.reset(charge(quota));
      }
      long[] pauses = {0, 0, 1, 50, random.nextInt(120), random.nextInt(700), 1_000};
      now.addAndGet(pauses[random.nextInt(pauses.length)]);
      long cost = random.nextInt(4) == 0 ? 1 + random.nextInt(9) : 1;
      boolean spends = dice < 90;

      Verdict verdict =
          spends ? limiter.spend(charge(quota), cost) : limiter.peek(charge(quota), cost);

      assertThat(verdict)
          .as("step %s: cost %s under %s", step, cost, quota)
          .isEqualTo(model.decide(quota, cost, now.get(), spends));
      answers.add(verdict.allowed());
    }
    assertThat(answers).hasSize(2);
  }

  private long countAllowed(int requests, Charge charge) {
    return IntStream.range(0, requests).filter(i -> limiter.spend(charge, 1).allowed()).count();
  }

  private static Charge charge(Algorithm algorithm, long count, long seconds) {
    return charge(Quota.of(algorithm, count, new Window(seconds)));
  }

  private static Charge charge(Quota quota) {
    return new Charge("login", quota, Caller.user("ana"));
  }
}
