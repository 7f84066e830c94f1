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
import java.util.Map;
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
        .hasSize(1_000)
        .containsEntry("192.0.2.1", 30L);
    assertThat(EngineFixtures.keys(redis, namespace))
        .hasSize(2)
        .allMatch(key -> redis.read(session -> session.commands().ttl(key)) > 0);
  }

  @Test
  void countsAreKeptWhileRedisIsUnreachable() {
    proxy.cut();
    assertThatThrownBy(() -> deny(Caller.user("ana"), 2)).isInstanceOf(RulesException.class);

    proxy.restore();
    deny(Caller.user("ana"), 1);

    assertThat(statistics.violations(Duration.ofHours(1), 9).user()).containsEntry("ana", 3L);
  }

  private void deny(Caller caller, int times) {
    IntStream.range(0, times).forEach(i -> tally.violation(caller));
    tally.flush(EngineFixtures.TIMEOUT);
  }
}
