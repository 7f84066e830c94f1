package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.TestStores.REQUEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Request;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class IncidentsTest {
  private static final Subject NETWORK = Subject.address("192.0.2.0/24");

  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;

  @Test
  void aSecondPauseChangesNothingAndOneResumeLiftsIt() {
    assertThat(applyAction(plane, Action.pause()).changed()).isTrue();
    assertThat(applyAction(plane, Action.pause()).changed()).isFalse();
    assertThat(outcome(REQUEST)).isEqualTo(Outcome.PAUSED);

    assertThat(applyAction(plane, Action.resume()).changed()).isTrue();

    assertThat(applyAction(plane, Action.resume()).changed()).isFalse();
    assertThat(outcome(REQUEST)).isEqualTo(Outcome.ALLOWED);
  }

  @Test
  void aPauseAndABlockSurviveASyncARollbackAndAnEmptiedRedis() {
    sync(plane, perHour(1));
    applyAction(plane, Action.pause());
    applyAction(plane, Action.block(NETWORK, null));

    sync(plane, perHour(2));
    plane.revisions().apply(plane.revisions().planRollback(1, OptionalLong.empty()), "bo", null);
    stores.emptyRedis();

    assertThat(outcome(REQUEST)).isEqualTo(Outcome.PAUSED);
    assertThat(plane.incidents().state().blocks())
        .map(block -> block.subject() + ", " + block.author() + ", " + block.reason())
        .containsExactly("ip 192.0.2.0/24, ana, an attack");
  }

  @Test
  void aBlockStopsItsSubjectAloneEvenOnTheAllowList() {
    sync(plane, EngineFixtures.rules("allow: [192.0.2.1]\nrules: []"));
    applyAction(plane, Action.block(NETWORK, null));
    applyAction(plane, Action.block(Subject.address("2001:db8::1"), null));
    applyAction(plane, Action.block(Subject.user("a:{*}\"é"), null));
    Request elsewhere = Request.of("198.51.100.1", "/");

    assertThat(
            List.of(
                REQUEST.withUser("bo", null),
                Request.of("::ffff:192.0.2.200", "/"),
                Request.of("2001:db8::ffff", "/"),
                elsewhere.withUser("a:{*}\"é", null)))
        .allMatch(request -> outcome(request) == Outcome.BLOCKED);
    assertThat(List.of(elsewhere.withUser("a", null), Request.of("2001:db8:0:1::1", "/")))
        .allMatch(request -> outcome(request) == Outcome.ALLOWED);
  }

  @Test
  void aTimedBlockSaysHowLongAndEndsByItself() {
    applyAction(plane, Action.block(NETWORK, Duration.ofHours(1)));
    assertThat(plane.callers().preview(REQUEST, 1).retryAfterSeconds()).isBetween(3_400L, 3_600L);

    applyAction(plane, Action.block(NETWORK, Duration.ofMillis(200)));

    eventually().until(() -> outcome(REQUEST) == Outcome.ALLOWED);
    assertThat(plane.incidents().state().blocks()).isEmpty();
  }

  @Test
  void withMongoUnreachableChangesTakeEffectAndAreAllRecordedLater() {
    sync(plane, perHour(5));
    Web2Plane cutOff = stores.open(stores.proxied());
    stores.mongoProxy.cut();

    applyAction(cutOff, Action.block(NETWORK, Duration.ofHours(1)));
    Applied applied = applyAction(cutOff, Action.block(NETWORK, null));

    assertThat(applied.warning()).contains("not yet durable", cutOff.mongoAddress());
    assertThat(cutOff.callers().check(REQUEST, 1).outcome()).isEqualTo(Outcome.BLOCKED);
    assertThat(plane.incidents().state().warning()).isEmpty();
    assertThat(
            stores.<Long>inMongo(
                "ratectl_incidents", all -> all.countDocuments(stores.inNamespace())))
        .isEqualTo(2);
    stores.emptyRedis();
    assertThat(outcome(REQUEST)).isEqualTo(Outcome.BLOCKED);
  }

  @Test
  void aChangeMadeWithRedisEmptiedAndMongoUnreachableOverridesTheOlderRecord() {
    applyAction(plane, Action.pause());
    stores.emptyRedis();
    stores.mongoProxy.cut();

    assertThat(applyAction(stores.open(stores.proxied()), Action.resume()).changed()).isTrue();

    assertThat(outcome(REQUEST)).isEqualTo(Outcome.ALLOWED);
  }

  @Test
  void aChangeThatIsNotYetDurableDoesNotHideThatAnEmptiedRedisLacksTheBlocks() {
    applyAction(plane, Action.block(NETWORK, null));
    stores.emptyRedis();
    stores.mongoProxy.cut();
    Web2Plane cutOff = stores.open(stores.proxied().withTimeout(Duration.ofSeconds(1)));
    applyAction(cutOff, Action.pause());

    assertThat(cutOff.incidents().state().warning().orElseThrow())
        .contains("was emptied", "is not shown", "not yet durable");
  }

  @Test
  void aPauseOrBlockThatOnlyAnOldSnapshotHasIsMadeAgainWhileMongoIsUnreachable() {
    applyAction(plane, Action.pause());
    applyAction(plane, Action.block(NETWORK, null));
    String key = stores.keys.incidents();
    Map<String, String> snapshot = stores.redis.read(session -> session.commands().hgetall(key));
    applyAction(plane, Action.resume());
    applyAction(plane, Action.unblock(NETWORK));
    stores.emptyRedis();
    stores.redis.write(session -> session.commands().hset(key, snapshot));
    stores.mongoProxy.cut();
    Web2Plane cutOff = stores.open(stores.proxied().withTimeout(Duration.ofSeconds(1)));

    assertThat(applyAction(cutOff, Action.pause()).changed()).isFalse();
    applyAction(cutOff, Action.block(NETWORK, null));

    assertThat(plane.incidents().state().pause()).isPresent();
    assertThat(plane.incidents().state().blocks()).hasSize(1);
  }

  @Test
  void aResumeLiftsAPauseThatRedisHasLost() {
    applyAction(plane, Action.pause());
    stores.emptyRedis();

    assertThat(applyAction(plane, Action.resume()).changed()).isTrue();
  }

  @Test
  void withRedisUnreachableNothingChanges() {
    stores.redisProxy.cut();

    assertThatThrownBy(() -> applyAction(stores.open(stores.proxied()), Action.pause()))
        .satisfies(EngineFixtures.failure(RulesException.Kind.FAILED, "unreachable"));

    assertThat(plane.incidents().state().pause()).isEmpty();
  }

  @Test
  void concurrentBlocksAreAllKept() {
    EngineFixtures.runConcurrently(
        8, i -> applyAction(plane, Action.block(Subject.user("user " + i), null)));
    stores.emptyRedis();

    assertThat(plane.incidents().state().blocks()).hasSize(8);
  }

  private Outcome outcome(Request request) {
    return plane.callers().check(request, 1).outcome();
  }
}
