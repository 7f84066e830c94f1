package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.TestStores.REQUEST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.incident.Subject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.bson.Document;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** One store goes back to a backup, and the newer incident must win whichever store has it. */
class RestoredStoresTest {
  private static final Subject MALLORY = Subject.user("mallory");

  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;

  @Test
  void commandsSeeAPauseThatOnlyMongoHasAndReportItUntilItIsRepaired() {
    applyAction(plane, Action.block(MALLORY, null));
    Runnable restoreRedis = backUpRedis();
    applyAction(plane, Action.pause());
    restoreRedis.run();

    IncidentState state = plane.incidents().state();

    assertThat(state.pause()).isPresent();
    assertThat(state.warning().orElseThrow()).contains("Redis lacks", "the pause");
    assertThat(plane.callers().check(REQUEST, 1).outcome()).isEqualTo(Outcome.PAUSED);
    assertThat(plane.incidents().state().warning()).isEmpty();
  }

  @Test
  void aLaterBlockDoesNotHideWhatRedisLost() {
    applyAction(plane, Action.pause());
    Runnable restoreRedis = backUpRedis();
    applyAction(plane, Action.resume());
    restoreRedis.run();

    applyAction(plane, Action.block(MALLORY, null));

    assertThat(redisAlone().pause()).isEmpty();
  }

  @Test
  void aNewEnforcerDoesNotObeyAPauseFromAnOldRedisSnapshot() {
    sync(plane, perHour(5));
    applyAction(plane, Action.pause());
    Runnable restoreRedis = backUpRedis();
    applyAction(plane, Action.resume());
    restoreRedis.run();

    Web2Plane slowMongo = stores.open(stores.proxied());
    stores.mongoProxy.delay(Duration.ofMillis(100));
    Instant endOfWait = Instant.now().plusSeconds(2);

    Enforcer enforcer = slowMongo.startEnforcer();

    assertThat(!enforcer.status().paused() || Instant.now().isAfter(endOfWait))
        .as("it waits for MongoDB before it starts")
        .isTrue();
    eventually().until(() -> !enforcer.status().paused() && redisAlone().pause().isEmpty());
  }

  @Test
  void aRunningEnforcerRepairsAnOldRedisSnapshotWithoutMongo() {
    applyAction(plane, Action.pause());
    Runnable restoreRedis = backUpRedis();
    applyAction(plane, Action.resume());
    Enforcer enforcer = openWithoutMongo().startEnforcer();

    restoreRedis.run();

    eventually()
        .failFast(() -> enforcer.status().paused())
        .until(() -> redisAlone().pause().isEmpty());
  }

  @Test
  void whatWasLiftedLongAgoStaysLiftedWhenMongoGoesBackToBeforeThat() {
    Instant lastMonth = Instant.now().minus(Duration.ofDays(30));
    StoredIncidents.write(
        stores,
        List.of(
            incident("pause", true, lastMonth),
            incident("user:mallory", true, lastMonth),
            incident("pause", false, lastMonth.plusSeconds(60)),
            incident("user:mallory", false, lastMonth.plusSeconds(60))));
    applyAction(plane, Action.block(Subject.user("eve"), null));
    assertThat(redisHash()).doesNotContainKey("latest:user:mallory");
    Document afterBackup =
        stores.inNamespace().append("sequence", new Document("$gt", lastMonth.toEpochMilli()));
    stores.inMongo("ratectl_incidents", log -> log.deleteMany(afterBackup));

    IncidentState state = plane.incidents().state();

    assertThat(state.pause()).isEmpty();
    assertThat(state.on(MALLORY)).isEmpty();
    assertThat(state.warning().orElseThrow()).contains("MongoDB lacks", "3 ");
    Enforcer enforcer = plane.startEnforcer();
    eventually()
        .failFast(() -> enforcer.status().paused())
        .until(() -> plane.incidents().state().warning().isEmpty());
    stores.emptyRedis();
    assertThat(plane.incidents().state().blocks())
        .map(Incident::subject)
        .containsExactly(Subject.user("eve"));
  }

  @Test
  void aBlockOutranksAnUnblockFromAFastClockThatRedisHasLost() {
    Instant nextHour = Instant.now().plus(Duration.ofHours(1));
    StoredIncidents.write(stores, List.of(incident("user:mallory", false, nextHour)));
    stores.emptyRedis();

    applyAction(plane, Action.block(MALLORY, Duration.ofMinutes(10)));

    assertThat(plane.incidents().state().on(MALLORY)).isPresent();
  }

  @Test
  void whatAnEnforcerWithoutMongoWritesBackStillReachesMongo() {
    applyAction(plane, Action.block(MALLORY, null));
    Runnable restoreRedis = backUpRedis();
    Web2Plane withoutMongo = openWithoutMongo();
    applyAction(withoutMongo, Action.pause());
    Enforcer enforcer = withoutMongo.startEnforcer();
    restoreRedis.run();
    eventually().until(() -> redisAlone().pause().isPresent());
    enforcer.close();

    applyAction(plane, Action.unblock(MALLORY));
    stores.emptyRedis();

    assertThat(plane.incidents().state().pause()).isPresent();
  }

  @Test
  void mongoGetsBackAPauseThatWasSavedLate() {
    applyAction(plane, Action.block(MALLORY, null));
    applyAction(openWithoutMongo(), Action.pause());
    assertThat(plane.incidents().state().warning()).isEmpty();
    losePauseInMongo();

    applyAction(plane, Action.unblock(MALLORY));
    stores.emptyRedis();

    assertThat(plane.incidents().state().pause()).isPresent();
  }

  @Test
  void mongoGetsBackAPauseThatAnOlderReleaseMade() {
    applyAction(plane, Action.block(MALLORY, null));
    StoredIncidents.write(stores, List.of(incident("pause", true, Instant.now().plusSeconds(1))));
    losePauseInMongo();

    assertThat(plane.incidents().state().warning().orElseThrow())
        .contains("MongoDB lacks the pause");
    plane.startEnforcer();
    eventually().until(() -> plane.incidents().state().warning().isEmpty());
  }

  @Test
  void anEnforcerThatMissedAResumeLongAgoDoesNotBringThePauseBack() {
    Instant lastMonth = Instant.now().minus(Duration.ofDays(30));
    StoredIncidents.write(stores, List.of(incident("pause", true, lastMonth)));
    @SuppressWarnings("deprecation")
    LiveIncidents live = openWithoutMongo().incidents().follow();
    live.poll();
    StoredIncidents.write(stores, List.of(incident("pause", false, lastMonth.plusSeconds(60))));
    applyAction(plane, Action.block(MALLORY, null));

    live.poll();

    assertThat(live.state().pause()).isEmpty();
    assertThat(plane.incidents().state().pause()).isEmpty();
  }

  @Test
  void anEnforcerUndoesAnOldBlockThatAnOlderReleaseCopiedFromABackup() {
    Instant lastMonth = Instant.now().minus(Duration.ofDays(30));
    Document block = incident("user:mallory", true, lastMonth);
    StoredIncidents.write(
        stores, List.of(block, incident("user:mallory", false, lastMonth.plusSeconds(60))));
    applyAction(plane, Action.pause());
    String key = stores.keys.incidents();
    stores.redis.write(
        session -> session.commands().hset(key, "latest:user:mallory", block.toJson()));

    plane.startEnforcer();

    assertThat(redisAlone().on(MALLORY)).isEmpty();
  }

  @Test
  void aPauseIsFoundInMongoEvenAfterAnIncidentFromAFastClock() {
    Instant nextHour = Instant.now().plus(Duration.ofHours(1));
    StoredIncidents.write(stores, List.of(incident("user:mallory", true, nextHour)));
    plane.incidents().repair();
    Runnable restoreRedis = backUpRedis();
    applyAction(plane, Action.pause());
    restoreRedis.run();

    assertThat(plane.incidents().state().pause()).isPresent();
  }

  @Test
  void aRepairSavesAPauseThatIsNeitherInMongoNorPending() {
    applyAction(plane, Action.block(MALLORY, null));
    applyAction(openWithoutMongo(), Action.pause());
    stores.redis.write(session -> session.commands().del(stores.keys.unsavedIncidents()));

    plane.incidents().repair();
    stores.emptyRedis();

    assertThat(plane.incidents().state().pause()).isPresent();
  }

  @Test
  void anEnforcerSeesAnUnblockThatWasWrittenAndRemovedBetweenTwoPolls() {
    Instant lastMonth = Instant.now().minus(Duration.ofDays(30));
    StoredIncidents.write(stores, List.of(incident("user:mallory", true, lastMonth)));
    @SuppressWarnings("deprecation")
    LiveIncidents live = openWithoutMongo().incidents().follow();
    live.poll();
    Document unblock = incident("user:mallory", false, lastMonth.plusSeconds(60));
    stores.inMongo("ratectl_incidents", log -> log.insertOne(unblock));
    plane.incidents().repair();
    stores.redis.write(session -> session.commands().hdel(stores.keys.incidents(), "checkpoint"));
    plane.incidents().repair();
    assertThat(redisHash()).doesNotContainKey("latest:user:mallory");

    live.poll();

    assertThat(live.state().on(MALLORY)).isEmpty();
  }

  private void losePauseInMongo() {
    Document pause = stores.inNamespace().append("subject", "pause");
    stores.inMongo("ratectl_incidents", log -> log.deleteMany(pause));
  }

  private Document incident(String subject, boolean active, Instant time) {
    return StoredIncidents.document(stores.settings.namespace(), subject, active, time);
  }

  private Runnable backUpRedis() {
    String key = stores.keys.incidents();
    byte[] dump = stores.redis.read(session -> session.commands().dump(key));
    var replace = new io.lettuce.core.RestoreArgs().replace();
    return () -> {
      stores.redis.write(session -> session.commands().del(stores.keys.unsavedIncidents()));
      stores.redis.write(session -> session.commands().restore(key, dump, replace));
    };
  }

  private Map<String, String> redisHash() {
    return stores.redis.read(session -> session.commands().hgetall(stores.keys.incidents()));
  }

  private IncidentState redisAlone() {
    try (Web2Plane alone = openWithoutMongo()) {
      return alone.incidents().state();
    }
  }

  private Web2Plane openWithoutMongo() {
    return stores.open(
        EngineFixtures.settings(stores.settings.redisUri(), null, stores.settings.namespace()));
  }
}
