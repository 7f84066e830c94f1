package dev.ratectl.rules.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  private final String namespace = EngineFixtures.namespace();
  private Instant now = Instant.parse("2026-03-01T12:00:30Z");
  @AutoClose private final TcpProxy proxy = new TcpProxy(SharedServers.redisUri());
  @AutoClose private final RedisLink redis = new RedisLink(proxy.uri(), EngineFixtures.TIMEOUT);
  private final Statistics statistics = new Statistics(redis, new Keys(namespace), () -> now);
  private final Tally tally = statistics.tally();

  @Test
  void violationsAreSummedOverTheTimeAskedForLargestFirst() {
    deny(Caller.user("ana"), 5);
    now = now.plus(Duration.ofHours(5));
    deny(Caller.user("ana"), 1);
    deny(Caller.user("bo"), 2);
    deny(new Caller(Target.IP, "192.0.2.1"), 3);

    assertThat(statistics.violations(Duration.ofMinutes(5), 9).user())
        .containsExactly(Map.entry("bo", 2L), Map.entry("ana", 1L));
    assertThat(statistics.violations(Duration.ofHours(24), 1))
        .isEqualTo(
            new Violations(
                Map.of("192.0.2.1", 3L), Map.of("ana", 6L), Instant.parse("2026-02-28T17:00:00Z")));
  }

  @Test
  void trafficHasAPointForEveryMinute() {
    tally.request("login", true);
    tally.request("login", false);
    tally.request("api", true);
    tally.flush(EngineFixtures.TIMEOUT);
    now = now.plusSeconds(120);

    assertThat(statistics.traffic(Duration.ofMinutes(2)).points())
        .map(Traffic.Point::total)
        .containsExactly(
            new Traffic.Counts(2, 1), new Traffic.Counts(0, 0), new Traffic.Counts(0, 0));
  }

  @Test
  void aFloodOfAddressesStaysBoundedExpiresAndDoesNotHideTheWorst() {
    for (int flush = 0; flush < 3; flush++) {
      tally.violation(new Caller(Target.IP, "192.0.2.1"));
      for (int i = 0; i < 30_000; i++) {
        tally.violation(new Caller(Target.IP, "10." + flush + "." + i / 256 + "." + i % 256));
      }
      deny(new Caller(Target.IP, "192.0.2.1"), 9);
    }

    assertThat(statistics.violations(Duration.ofDays(7), 100_000).ip())
        .hasSizeBetween(1_000, 2_000)
        .hasEntrySatisfying("192.0.2.1", count -> assertThat(count).isBetween(27L, 30L));
    assertThat(EngineFixtures.keys(redis, namespace))
        .hasSize(4)
        .allMatch(key -> redis.read(session -> session.commands().ttl(key)) > 0);
  }

  @Test
  void theWorstCallerIsFoundWhenItArrivesSlowlyAfterAThousandOthers() {
    IntStream.range(0, 5_000).forEach(i -> tally.violation(Caller.user("early" + i % 1_000)));
    tally.flush(EngineFixtures.TIMEOUT);

    IntStream.range(0, 20).forEach(flush -> deny(Caller.user("late"), 2));

    assertThat(statistics.violations(Duration.ofHours(1), 1))
        .isEqualTo(
            new Violations(Map.of(), Map.of("late", 40L), Instant.parse("2026-03-01T11:00:00Z")));
  }

  @Test
  void theWorstCallerIsFoundWhenItArrivesAfterAFloodBetweenTwoFlushes() {
    IntStream.range(0, 30_000).forEach(i -> tally.violation(Caller.user("early" + i)));

    deny(Caller.user("late"), 50);

    assertThat(statistics.violations(Duration.ofHours(1), 1).user())
        .containsExactly(Map.entry("late", 50L));
  }

  @Test
  void everyCountIsWithinTheStatedErrorWhichIsAtMostOneIn500Denials() {
    Random random = new Random(14);
    Map<String, Long> truth = new HashMap<>();
    for (int flush = 0; flush < 30; flush++) {
      for (int i = 0; i < 2_000; i++) {
        String user = "\"é/" + (flush * 100 + random.nextInt(1 + random.nextInt(6_000)));
        tally.violation(Caller.user(user));
        truth.merge(user, 1L, Long::sum);
      }
      tally.flush(EngineFixtures.TIMEOUT);
      now = now.plusSeconds(3);
    }

    for (Duration since : List.of(Duration.ofHours(1), Duration.ofDays(1))) {
      Violations found = statistics.violations(since, 100_000);
      long error = found.userMaxUndercount();
      assertThat(error).isBetween(1L, 60_000L / 500);
      assertThat(found.ipMaxUndercount()).isZero();
      assertThat(truth.keySet().containsAll(found.user().keySet())).isTrue();
      truth.forEach(
          (user, n) -> assertThat(found.user().getOrDefault(user, 0L)).isBetween(n - error, n));
    }
  }

  @Test
  void aSteadyCallerOutlastsAFloodThatFillsTheSketchToo() {
    IntStream.range(0, 50_000).forEach(i -> tally.violation(Caller.user("early" + i % 1_000)));
    tally.flush(EngineFixtures.TIMEOUT);

    for (int flush = 0; flush < 30; flush++) {
      for (int i = 0; i < 900; i++) {
        tally.violation(Caller.user(flush + "-" + i));
      }
      deny(Caller.user("late"), 2);
    }

    Violations found = statistics.violations(Duration.ofHours(1), 1);
    assertThat(found.user()).containsExactly(Map.entry("late", 60L));
    assertThat(found.userMaxUndercount()).isBetween(1L, 27L);
  }

  @Test
  void aSetThatTheReleasedVersionFillsAndTrimsIsReadWithAnErrorAndHidesNoLatecomer() {
    Keys keys = new Keys(namespace);
    long period = TimeResolution.MINUTE.period(now);
    String users = StatisticsSeries.USER.key(keys, TimeResolution.MINUTE, period);
    String denied = StatisticsSeries.DENIED.key(keys, TimeResolution.MINUTE, period);
    IntStream.range(0, 1_000)
        .forEach(i -> redis.write(session -> session.commands().zincrby(users, 5, "old" + i)));
    redis.write(session -> session.commands().zincrby(denied, 5_070, "login"));

    assertThat(statistics.violations(Duration.ofHours(1), 1).userMaxUndercount()).isEqualTo(70);

    for (int flush = 0; flush < 5; flush++) {
      deny(Caller.user("late"), 2);
      redis.write(session -> session.commands().zincrby(users, 1, "another"));
      redis.write(session -> session.commands().zremrangebyrank(users, 0, -1_001));
    }
    assertThat(statistics.violations(Duration.ofHours(1), 1).user())
        .containsExactly(Map.entry("late", 10L));
  }

  @Test
  void countsAreKeptWhileRedisIsUnreachable() {
    proxy.cut();
    assertThatThrownBy(() -> deny(Caller.user("ana"), 2)).isInstanceOf(RulesException.class);

    proxy.restore();
    EngineFixtures.eventually().ignoreExceptions().until(() -> redis.session() != null);
    deny(Caller.user("ana"), 1);

    assertThat(statistics.violations(Duration.ofHours(1), 9).user()).containsEntry("ana", 3L);
  }

  private void deny(Caller caller, int times) {
    IntStream.range(0, times).forEach(i -> tally.violation(caller));
    tally.flush(EngineFixtures.TIMEOUT);
  }
}
