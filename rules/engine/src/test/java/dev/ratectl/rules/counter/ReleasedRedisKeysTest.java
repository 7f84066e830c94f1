package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the Redis keys that a release wrote, with the clock set to when it wrote them. */
@ParameterizedClass
@ValueSource(strings = "1.0.0")
class ReleasedRedisKeysTest {
  private static final Path RELEASES =
      Path.of(System.getProperty("ratectl.checkout"), "shell/src/test/releases");
  private static final Keys KEYS = new Keys("default");
  private static final Caller ADDRESS = Caller.ip(ClientAddress.parse("203.0.113.7"), 64);

  @Parameter String version;
  @AutoClose private RedisLink redis;
  @AutoClose private LocalServer server;
  private RuleSet rules;
  private Limiter limiter;
  private long now;

  @BeforeEach
  void restoreKeys(@TempDir Path folder) throws IOException {
    Path home = RELEASES.resolve(version).resolve("home");
    rules = RuleFile.read(home.resolve("exported-rules.yaml")).rules();
    server = LocalRedis.start(folder, Ports.free(), "--appendonly", "no");
    redis = new RedisLink(server.uri(), EngineFixtures.TIMEOUT);
    limiter = new VirtualTimeRedisLimiter(redis, KEYS, () -> now);

    List<String> lines = Files.readAllLines(home.resolve("redis-keys.txt"));
    now = Long.parseLong(lines.get(0));
    for (String line : lines.subList(1, lines.size())) {
      String[] words = line.split(" ");
      byte[] dump = HexFormat.of().parseHex(words[2]);
      String expiry = Long.toString(now + Long.parseLong(words[1]));
      redis.write(session -> session.commands().restore(words[0], 0, dump));
      // virtual_clock.lua keeps a key's expiry beside it.
      redis.write(session -> session.commands().set(words[0] + "~", expiry));
    }
  }

  @Test
  void aFixedWindowKeepsItsCountsAndItsStart() {
    Charge login = charge("login", ADDRESS);

    assertThat(remaining(login)).containsExactly(1L, 18L);
    assertThat(limiter.spend(login, 1).allowed()).isTrue();
    now += Duration.ofHours(23).toMillis();
    assertThat(remaining(login)).containsExactly(0L, 17L);
    now += Duration.ofHours(1).toMillis();
    assertThat(remaining(login)).containsExactly(3L, 17L);
  }

  @Test
  void aSlidingWindowKeepsEachRequestWithItsCostAndTime() {
    Charge search = charge("search", ADDRESS);

    assertThat(remaining(search)).containsExactly(8L);
    now += Duration.ofHours(23).toMillis();
    assertThat(limiter.spend(search, 2).allowance().remaining()).isEqualTo(6);
    now += Duration.ofHours(1).toMillis();
    assertThat(remaining(search)).containsExactly(10L);
  }

  @Test
  void aTokenBucketKeepsItsTokensAndGoesOnRefilling() {
    Charge export = charge("export", Caller.user("ana:{1}"));

    assertThat(remaining(export)).containsExactly(3L);
    now += Duration.ofHours(10).toMillis();
    assertThat(limiter.spend(export, 1).allowance().remaining()).isEqualTo(4);
  }

  @Test
  void statisticsKeepTheirCountsByMinuteAndByHour() {
    Statistics statistics = new Statistics(redis, KEYS, () -> Instant.ofEpochMilli(now));

    for (Duration since : List.of(Duration.ofHours(1), Duration.ofDays(1))) {
      assertThat(statistics.violations(since, 10).ip()).containsExactly(entry("203.0.113.7", 1L));
      assertThat(
              statistics.traffic(since).points().stream()
                  .map(point -> point.rules().get("login"))
                  .filter(Objects::nonNull)
                  .reduce(
                      (a, b) ->
                          new Traffic.Counts(a.allowed() + b.allowed(), a.denied() + b.denied())))
          .contains(new Traffic.Counts(1, 1));
    }
  }

  private Charge charge(String rule, Caller caller) {
    return new Charge(rule, rules.get(rule).quota(), caller);
  }

  private List<Long> remaining(Charge charge) {
    return limiter.peek(charge, 1).allowances().stream().map(Allowance::remaining).toList();
  }
}
