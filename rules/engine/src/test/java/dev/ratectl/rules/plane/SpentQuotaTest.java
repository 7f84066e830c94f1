package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.incident.PauseMonitor;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.stats.SpentQuotaReader;
import dev.ratectl.rules.stats.SpentQuotaReader.Batch;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.Tally;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SpentQuotaTest {
  private static final String RULES =
      """
      allow: [198.51.100.0/24]
      rules:
        - {name: all, target: ip, limit: 3, window: 1h}
        - {name: trial, target: ip, limit: 100, window: 1h, shadow: true}
        - {name: open, target: ip, endpoint: /open, limit: 100, window: 1h, on_failure: allow}
      """;

  private final TestStores stores = new TestStores();
  private final SpentQuotaReader reader =
      new SpentQuotaReader(stores.redis, stores.keys, InstantSource.system());

  @BeforeEach
  void startReading() {
    EngineFixtures.sync(stores.plane, EngineFixtures.rules(RULES));
    assertThat(reader.read()).isEmpty();
  }

  @AfterEach
  void close() {
    stores.close();
  }

  @Test
  void onlyRequestsThatSpentQuotaCountEachOnceWhateverTheirCost() {
    try (Enforcer enforcer = stores.plane.startEnforcer()) {
      enforcer.decide(TestStores.REQUEST, 2);
      for (int i = 0; i < 5; i++) {
        enforcer.decide(TestStores.REQUEST, 1);
        enforcer.decide(Request.of("198.51.100.7", "/"), 1);
      }
    }

    assertThat(total(reader.read())).isEqualTo(2);
    assertThat(reader.read()).isEmpty();
  }

  @Test
  void requestsDuringAnOutageKeepTheirTimeAndCountOnlyIfTheySpentQuota() {
    List<Batch> batches = new ArrayList<>();
    Instant decided;
    try (Enforcer enforcer = stores.open(stores.proxied()).startEnforcer()) {
      stores.redisProxy.cut();
      eventually().until(() -> !enforcer.status().redisReachable());
      assertThat(enforcer.decide(Request.of("192.0.2.1", "/open"), 1).allowed()).isTrue();
      assertThat(enforcer.decide(TestStores.REQUEST, 1).degraded()).isTrue();
      decided = Instant.now();
      eventually().until(() -> Instant.now().isAfter(decided.plusSeconds(1)));
      stores.redisProxy.restore();
      eventually().until(() -> batches.addAll(reader.read()));
    }
    batches.addAll(reader.read());

    assertThat(total(batches)).isEqualTo(1);
    assertThat(batches.get(0).from()).isBefore(decided.plusSeconds(1));
  }

  @Test
  void anOldEnforcersCountsAreDifferencedAcrossMinutesAndAnEmptiedRedis() {
    addAsVersionOne(0, "all", 5);
    addAsVersionOne(0, "allow-list", 50);
    addAsVersionOne(0, "trial (shadow)", 50);
    assertThat(total(reader.read())).isEqualTo(5);

    addAsVersionOne(0, "all", 1);
    addAsVersionOne(1, "fallback", 2);
    assertThat(total(reader.read())).isEqualTo(3);

    stores.emptyRedis();
    assertThat(reader.read()).isEmpty();
    addAsVersionOne(0, "all", 4);
    assertThat(total(reader.read())).isEqualTo(4);

    reader.noteOutage();
    addAsVersionOne(0, "all", 1_000);
    assertThat(reader.read()).isEmpty();
  }

  @Test
  @SuppressWarnings("deprecation") // Only this way can a test choose the enforcer's clock.
  void anEnforcersClockDoesNotMatter() {
    for (int minutes : new int[] {-90, -3, 0, 3, 90}) {
      var clock = InstantSource.offset(InstantSource.system(), Duration.ofMinutes(minutes));
      Tally tally = new Statistics(stores.redis, stores.keys, clock).tally();
      tally.spentQuota();
      tally.request("all", true);
      tally.flush(Duration.ofMinutes(1));

      assertThat(total(reader.read())).as("%d minutes ahead", minutes).isEqualTo(1);
    }
  }

  @Test
  void anOldEnforcerWhoseClockIsAheadDoesNotShowAMinuteAsABurst() {
    var now = new AtomicReference<>(Instant.now().truncatedTo(ChronoUnit.MINUTES).plusSeconds(59));
    var onTheMinute = new SpentQuotaReader(stores.redis, stores.keys, now::get);
    assertThat(onTheMinute.read()).isEmpty();
    addAsVersionOne(now.get().plusSeconds(120), "all", 1_000);
    now.set(now.get().plusSeconds(2));

    assertThat(onTheMinute.read()).isEmpty();
  }

  @Test
  void checkingThatAPauseWouldWorkLeavesNoTrace() {
    stores.emptyRedis();

    new PauseMonitor(stores.redis, stores.keys).checkCanPause();

    assertThat(EngineFixtures.keys(stores.redis, stores.settings.namespace())).isEmpty();
  }

  private void addAsVersionOne(int minutesAhead, String rule, long requests) {
    addAsVersionOne(Instant.now().plusSeconds(60L * minutesAhead), rule, requests);
  }

  private void addAsVersionOne(Instant time, String rule, long requests) {
    long minute = time.getEpochSecond() / 60;
    String key = stores.keys.statistics("allowed", Duration.ofMinutes(1), minute);
    stores.redis.write(session -> session.commands().zincrby(key, (double) requests, rule));
  }

  private static long total(List<Batch> batches) {
    return batches.stream().mapToLong(Batch::requests).sum();
  }
}
