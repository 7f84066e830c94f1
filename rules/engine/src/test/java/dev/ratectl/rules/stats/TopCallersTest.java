package dev.ratectl.rules.stats;

import static dev.ratectl.rules.EngineFixtures.TIMEOUT;
import static dev.ratectl.rules.stats.TopCallers.Grouping.CALLER;
import static dev.ratectl.rules.stats.TopCallers.Grouping.NETWORK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.stats.Tally.Result;
import dev.ratectl.rules.stats.TopCallers.Entry;
import dev.ratectl.rules.stats.TopCallers.Kind;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("deprecation") // The test sets the clock, so it wires the statistics itself.
class TopCallersTest {
  private static final Duration HOUR = Duration.ofHours(1);

  private final String namespace = EngineFixtures.namespace();
  private final Keys keys = new Keys(namespace);
  private Instant now = Instant.parse("2026-03-01T12:00:30Z");
  @AutoClose private final RedisLink redis = new RedisLink(SharedServers.redisUri(), TIMEOUT);
  private final Statistics statistics = new Statistics(redis, keys, () -> now);
  private final Tally tally = statistics.tally();

  @Test
  void anEnforcerCountsEveryCallerWhateverDecidedItsRequests() {
    try (Web2Plane plane = Web2Plane.open(EngineFixtures.settings())) {
      EngineFixtures.sync(
          plane,
          EngineFixtures.rules(
              """
              version: 1
              ipv6_prefix: 56
              allow: [192.0.2.1]
              deny: [192.0.2.2]
              rules:
                - {name: all, target: ip, limit: 3, window: 1h}
                - {name: trial, target: ip, limit: 1, window: 1h, shadow: true, endpoint: /}
              """));
      EngineFixtures.applyAction(plane, Action.block(Subject.address("192.0.2.3"), null));
      try (Enforcer enforcer = plane.startEnforcer()) {
        Map.of("192.0.2.1", 7, "192.0.2.2", 6, "192.0.2.3", 5, "192.0.2.4", 4, "192.0.2.5", 2)
            .forEach((address, times) -> decide(enforcer, address, times));
      }
      EngineFixtures.applyAction(plane, Action.pause());
      try (Enforcer startedUnderThePause = plane.startEnforcer()) {
        decide(startedUnderThePause, "2001:db8:0:1ff::7", 8);
      }

      TopCallers top = plane.statistics().topCallers(HOUR, CALLER, 10);

      assertThat(top.callers())
          .containsExactly(
              new Entry("2001:db8:0:100::/56", Kind.IP, 8, 8),
              new Entry("192.0.2.1", Kind.IP, 7, 0),
              new Entry("192.0.2.2", Kind.IP, 6, 6),
              new Entry("192.0.2.3", Kind.IP, 5, 5),
              new Entry("192.0.2.4", Kind.IP, 4, 1),
              new Entry("192.0.2.5", Kind.IP, 2, 0));
      assertThat(top.notes()).isEmpty();
      assertThat(plane.statistics().violations(HOUR, 10).ip()).isEqualTo(Map.of("192.0.2.4", 1L));
    }
  }

  @Test
  void aRequestWithAUserCountsForBothButOnlyOnceInTheTotal() {
    for (int i = 0; i < 6; i++) {
      send(from("10.0.0." + i).withUser("many-addresses", null), Result.VIOLATION, 1);
    }
    for (int i = 0; i < 4; i++) {
      send(from("192.0.2.1").withUser("account" + i, null), Result.ALLOWED, 1);
    }
    tally.flush(TIMEOUT);

    TopCallers top = statistics.topCallers(HOUR, CALLER, 2);

    assertThat(top.callers())
        .containsExactly(
            new Entry("many-addresses", Kind.USER, 6, 6), new Entry("192.0.2.1", Kind.IP, 4, 0));
    assertThat(top.callers()).map(top::share).containsExactly(0.6, 0.4);
    assertThat(top.denied()).isEqualTo(6);
    assertThat(statistics.violations(HOUR, 9).ip()).isEmpty();
    assertThat(statistics.violations(HOUR, 9).user()).isEqualTo(Map.of("many-addresses", 6L));
  }

  @Test
  void aNetworkIsFoundAlthoughEachOfItsAddressesIsTooLightToBeKept() {
    for (int i = 0; i < 20_000; i++) {
      send(from("10." + i / 256 + "." + i % 256 + ".1"), Result.ALLOWED, 2);
      if (i % 100 == 0) {
        send(from("203.0.113." + i / 100), Result.ALLOWED, 1);
        send(from("2001:db8:7:" + i / 200 + "::1"), Result.REFUSED, i % 200 / 100);
      }
    }
    tally.flush(TIMEOUT);

    TopCallers top = statistics.topCallers(HOUR, NETWORK, 2);

    assertThat(top.callers())
        .map(Entry::caller)
        .containsExactly("203.0.113.0/24", "2001:db8:7::/48");
    assertThat(top.callers().get(0).requests()).isBetween(200 - top.maxUndercount(), 200L);
    assertThat(top.requests()).isEqualTo(40_300);
  }

  @Test
  void everyCountIsWithinTheStatedErrorWhichIsAtMostOneIn500Requests() {
    Random random = new Random(16);
    Map<String, Long> truth = new HashMap<>();
    for (int flush = 0; flush < 12; flush++) {
      for (int i = 0; i < 5_000; i++) {
        String user = "\"é/" + (flush * 100 + random.nextInt(1 + random.nextInt(20_000)));
        send(from("192.0.2.1").withUser(user, null), Result.REFUSED, 1);
        truth.merge(user, 1L, Long::sum);
      }
      tally.flush(TIMEOUT);
      now = now.plusSeconds(10);
    }

    for (Duration since : new Duration[] {HOUR, Duration.ofDays(1)}) {
      TopCallers top = statistics.topCallers(since, CALLER, 100_000);
      long error = top.maxUndercount();
      Map<String, Long> found = new HashMap<>();
      top.callers().forEach(entry -> found.put(entry.caller(), entry.requests()));

      assertThat(error).isBetween(1L, 60_000L / 500);
      assertThat(top.notes()).anyMatch(note -> note.contains("too low by up to " + error));
      assertThat(top.callers()).allMatch(entry -> entry.denied() == entry.requests());
      truth.forEach((user, n) -> assertThat(found.getOrDefault(user, 0L)).isBetween(n - error, n));
    }
  }

  @Test
  void aFloodOfLongIdsStaysWithinItsBytesExpiresAndDoesNotHideASteadyCaller() {
    for (int flush = 0; flush < 4; flush++) {
      for (int i = 0; i < 600; i++) {
        send(from("10.0.0.1").withUser(flush + "-" + i + "x".repeat(900), null), Result.ALLOWED, 1);
      }
      send(from("10.0.0.1").withUser("steady", null), Result.ALLOWED, 3);
      tally.flush(TIMEOUT);
    }

    assertThat(statistics.topCallers(HOUR, CALLER, 3).callers())
        .hasSize(3)
        .contains(new Entry("steady", Kind.USER, 12, 0));
    assertThat(EngineFixtures.keys(redis, namespace))
        .hasSize(6)
        .allMatch(key -> redis.read(session -> session.commands().ttl(key)) > 0)
        .allMatch(key -> redis.read(session -> session.commands().strlen(key)) <= 64_000);
  }

  @Test
  void aRangeInThePastHasOnlyItsOwnMinutesOrHours() {
    for (int minute = 1; minute <= 3; minute++) {
      send(from("192.0.2." + minute), Result.ALLOWED, minute);
      tally.flush(TIMEOUT);
      now = now.plusSeconds(60);
    }
    Instant from = Instant.parse("2026-03-01T12:01:10Z");
    Instant to = Instant.parse("2026-03-01T12:02:00Z");

    TopCallers soon = statistics.topCallers(from, to, CALLER, 9);
    now = now.plus(Duration.ofDays(1));
    TopCallers nextDay = statistics.topCallers(from, to, CALLER, 9);
    now = now.plus(Statistics.KEPT);
    TopCallers expired = statistics.topCallers(from, to, CALLER, 9);

    assertThat(soon.callers()).containsExactly(new Entry("192.0.2.2", Kind.IP, 2, 0));
    assertThat(soon.from() + " " + soon.to())
        .isEqualTo("2026-03-01T12:01:00Z 2026-03-01T12:02:00Z");
    assertThat(nextDay.requests()).isEqualTo(6);
    assertThat(nextDay.to()).isEqualTo("2026-03-01T13:00:00Z");
    assertThat(expired.callers()).isEmpty();
  }

  @Test
  void trafficThatTheReleasedVersionDecidedIsReportedAsMissing() {
    tally.request("login", true);
    send(from("192.0.2.1"), Result.ALLOWED, 1);
    tally.flush(TIMEOUT);
    TimeResolution minute = TimeResolution.MINUTE;
    String allowed = StatisticsSeries.ALLOWED.key(keys, minute, minute.period(now));
    redis.write(session -> session.commands().zincrby(allowed, 1_200, "login"));

    assertThat(statistics.topCallers(HOUR, CALLER, 9).notes())
        .singleElement()
        .asString()
        .contains("leaves out 1,200 requests decided by version 1.0.0");
  }

  @Test
  void manyCallersAreWrittenOnlyEveryTwoSeconds() {
    IntStream.range(0, 250).forEach(i -> send(from("10.0.0." + i), Result.ALLOWED, 1));
    tally.flushWhatIsDue(TIMEOUT);
    send(from("10.0.0.1"), Result.ALLOWED, 1);
    tally.flushWhatIsDue(TIMEOUT);
    assertThat(statistics.topCallers(HOUR, CALLER, 1).requests()).isEqualTo(250);

    now = now.plusSeconds(2);
    tally.flushWhatIsDue(TIMEOUT);
    assertThat(statistics.topCallers(HOUR, CALLER, 1).requests()).isEqualTo(251);
  }

  @Test
  void enforcersThatWriteAtTheSameTimeLoseNothingAndDoubleNothing() {
    EngineFixtures.runConcurrently(
        6,
        thread -> {
          Tally own = statistics.tally();
          for (int i = 0; i < 20; i++) {
            own.caller(from("192.0.2.1"), 64, Result.REFUSED);
            own.flushWhatIsDue(TIMEOUT);
          }
          own.flush(TIMEOUT);
          return thread;
        });

    for (Duration since : List.of(HOUR, Statistics.KEPT)) {
      assertThat(statistics.topCallers(since, CALLER, 9).callers())
          .containsExactly(new Entry("192.0.2.1", Kind.IP, 120, 120));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "text", "[7,", "[1,2,3,4,5]", "{}", "null"})
  void aDamagedSketchIsReplaced(String damaged) {
    TimeResolution minute = TimeResolution.MINUTE;
    String key = CallerSketch.key(keys, Kind.IP, minute, minute.period(now));
    redis.write(session -> session.commands().set(key, damaged));

    send(from("192.0.2.1"), Result.ALLOWED, 2);
    tally.flush(TIMEOUT);

    assertThat(statistics.topCallers(HOUR, CALLER, 9).callers())
        .containsExactly(new Entry("192.0.2.1", Kind.IP, 2, 0));
  }

  @Test
  void anIdThatIsNotValidUnicodeCannotDamageTheOtherCounts() {
    send(from("192.0.2.1").withUser("ana", null), Result.ALLOWED, 2);
    send(from("192.0.2.2").withUser("\ud800Ģ", null), Result.ALLOWED, 1);
    tally.flush(TIMEOUT);

    assertThat(statistics.topCallers(HOUR, CALLER, 9).callers())
        .contains(new Entry("ana", Kind.USER, 2, 0));
  }

  @Test
  void noRequestIsLostOrDoubledWhileThreadsCountAndTheBufferIsEmptied() {
    long[] counted = new long[1];
    CountBuffer<Integer> buffer =
        new CountBuffer<>(4, (key, requests, denied, violations) -> counted[0] += requests);

    List<Result> results = List.of(Result.values());
    EngineFixtures.runConcurrently(
        4,
        thread -> {
          IntStream.range(0, 50_000).forEach(i -> buffer.add(i / 3 % 6, results.get(i % 3)));
          return thread;
        });
    buffer.empty();

    assertThat(counted[0]).isEqualTo(200_000);
  }

  private static Request from(String address) {
    return Request.of(address, "/");
  }

  private static void decide(Enforcer enforcer, String address, int times) {
    IntStream.range(0, times).forEach(i -> enforcer.decide(from(address), 1));
  }

  private void send(Request request, Result result, int times) {
    IntStream.range(0, times).forEach(i -> tally.caller(request, 64, result));
  }
}
