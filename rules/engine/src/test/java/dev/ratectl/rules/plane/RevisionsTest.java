package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.failure;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.RulesException.Kind;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.FutureTask;
import java.util.stream.LongStream;
import org.bson.Document;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RevisionsTest {
  private static final OptionalLong ANY = OptionalLong.empty();

  @AutoClose private final TestStores stores = new TestStores();
  private final Revisions revisions = stores.plane.revisions();

  @Test
  void aSyncIsSavedInBothStoresWithItsAuthorAndReason() {
    Revision made = revisions.apply(revisions.plan(perHour(5), ANY), "ana", "launch");

    assertThat(made).isEqualTo(new Revision(1, perHour(5), "ana", made.time(), "launch"));
    assertThat(revisions.current()).isEqualTo(made);
    assertThat(revisions.published()).isEqualTo(made);
    assertThat(revisions.plan(perHour(5), ANY).changesAnything()).isFalse();
  }

  @Test
  void aPlanWritesNothingAndAnUnchangedSetMakesNoRevision() {
    assertThat(revisions.plan(perHour(5), ANY).diff().added()).containsExactly("all");
    assertThat(revisions.current()).isEqualTo(Revision.NONE);
    assertThat(EngineFixtures.keys(stores.redis, stores.settings.namespace())).isEmpty();

    assertThat(sync(stores.plane, perHour(5))).isEqualTo(sync(stores.plane, perHour(5)));
  }

  @Test
  void aRenamedRuleIsOneRemovalAndOneAddition() {
    sync(stores.plane, perHour(5));
    Rule renamed = Rule.of("every", Target.IP, null, perHour(5).get("all").quota());

    RuleSetDiff diff = revisions.plan(RuleSet.of(renamed), ANY).diff();

    assertThat(List.of(diff.added(), diff.changed(), diff.removed()))
        .containsExactly(List.of("every"), List.of(), List.of("all"));
  }

  @Test
  void aRollbackIsANewRevisionAndHistoryIsInOrderPastNine() {
    LongStream.rangeClosed(1, 10).forEach(limit -> sync(stores.plane, perHour(limit)));

    revisions.apply(revisions.planRollback(2, ANY), "bo", null);

    assertThat(revisions.history(3)).map(Revision::number).containsExactly(11L, 10L, 9L);
    assertThat(revisions.history(3, 9)).map(Revision::number).containsExactly(2L, 1L);
    assertThat(revisions.published().rules()).isEqualTo(perHour(2));
    assertThatThrownBy(() -> revisions.planRollback(12, ANY))
        .satisfies(failure(Kind.BAD_INPUT, "no_such_revision"));
  }

  @Test
  void aNamespaceDoesNotSeeOneWhoseNameStartsWithItsOwn() {
    sync(stores.open(stores.settings.withNamespace(stores.settings.namespace() + "0")), perHour(5));

    assertThat(revisions.published()).isEqualTo(Revision.NONE);
  }

  @Test
  void ofRacingWritersWithTheSameGuardExactlyOneWins() {
    sync(stores.plane, perHour(100));

    List<String> outcomes =
        EngineFixtures.runConcurrently(
            8,
            i -> {
              try {
                revisions.apply(revisions.plan(perHour(i + 1), OptionalLong.of(1)), "w", null);
                return "won";
              } catch (RulesException e) {
                return e.code();
              }
            });

    assertThat(outcomes).containsOnly("won", "revision_conflict").containsOnlyOnce("won");
    assertThat(revisions.published().rules()).isEqualTo(perHour(outcomes.indexOf("won") + 1));
    assertThat(revisions.history(9)).hasSize(2);
  }

  @Test
  void aSyncThatDiesBeforeItsCommitLeavesTheOldSet() {
    sync(stores.plane, perHour(1));
    Revisions dying = stores.open(stores.proxied()).revisions();
    Plan plan = dying.plan(perHour(2), ANY);
    stores.mongoProxy.cut();

    assertThatThrownBy(() -> dying.apply(plan, "ana", null))
        .satisfies(failure(Kind.FAILED, "unreachable"));

    assertStoresHoldAndTheNextSyncFinishes(1, 1);
  }

  @Test
  void aSyncThatDiesAfterItsCommitLeavesEachStoreAWholeSet() {
    sync(stores.plane, perHour(1));
    Revisions dying = stores.open(stores.proxied()).revisions();
    Plan plan = dying.plan(perHour(2), ANY);
    stores.redisProxy.cut();

    assertThatThrownBy(() -> dying.apply(plan, "ana", null))
        .hasMessageStartingWith("Revision 2 is in MongoDB");

    assertThat(revisions.drift()).isEqualTo(new Drift(Drift.Kind.BEHIND, 2, 1));
    assertStoresHoldAndTheNextSyncFinishes(2, 1);
  }

  @Test
  void aSyncThatIsInterruptedWhilePublishingSaysThatItCannotTell() throws InterruptedException {
    sync(stores.plane, perHour(1));
    Revisions dying = stores.open(stores.proxied()).revisions();
    Plan plan = dying.plan(perHour(2), ANY);
    stores.redisProxy.loseReplies();
    FutureTask<Revision> applying = new FutureTask<>(() -> dying.apply(plan, "ana", null));
    Thread thread = new Thread(applying);
    thread.start();
    eventually().until(() -> revisions.published().number() == 2);

    thread.interrupt();
    thread.join();

    assertThatThrownBy(applying::get).cause().satisfies(failure(Kind.UNKNOWN, "not_published"));
    assertStoresHoldAndTheNextSyncFinishes(2, 2);
  }

  @Test
  void anEmptyRedisIsRepairedWithoutARevision() {
    sync(stores.plane, perHour(2));
    stores.emptyRedis();

    assertThat(revisions.drift().kind()).isEqualTo(Drift.Kind.EMPTY);
    assertStoresHoldAndTheNextSyncFinishes(2, 2);
    assertThat(revisions.history(9)).hasSize(1);
  }

  @Test
  void aRedisThatIsAheadIsRepairedByARevisionAboveIt() {
    LongStream.rangeClosed(1, 3).forEach(limit -> sync(stores.plane, perHour(limit)));
    Document lost = stores.inNamespace().append("number", new Document("$gt", 1));
    stores.inMongo("ratectl_revisions", collection -> collection.deleteMany(lost));
    assertThat(revisions.drift()).isEqualTo(new Drift(Drift.Kind.AHEAD, 1, 3));

    assertThat(sync(stores.plane, perHour(1)).number()).isEqualTo(4);

    assertThat(revisions.published().rules()).isEqualTo(perHour(1));
  }

  @Test
  void aDamagedCopyIsDriftAndASyncReplacesIt() {
    sync(stores.plane, perHour(1));
    stores.redis.write(session -> session.commands().hset(stores.keys.rules(), "rules", "{"));
    assertThat(revisions.drift().kind()).isEqualTo(Drift.Kind.DIVERGED);
    assertThatThrownBy(revisions::published).hasMessageContaining("in Redis cannot be read");

    sync(stores.plane, perHour(1));

    assertThat(revisions.published().rules()).isEqualTo(perHour(1));
  }

  @Test
  void aSlowPublisherCannotRevertRedis() {
    sync(stores.plane, perHour(1));
    stores.emptyRedis();
    Plan republishing = revisions.plan(perHour(1), ANY);
    sync(stores.plane, perHour(2));

    revisions.apply(republishing, "ana", null);

    assertThat(revisions.published().number()).isEqualTo(2);
  }

  @Test
  void aNewerFormatInEitherStoreIsRefused() {
    sync(stores.plane, perHour(1));
    stores.redis.write(session -> session.commands().hset(stores.keys.rules(), "format", "2"));
    Document upgrade = new Document("$set", new Document("format", 2));
    stores.inMongo("ratectl_revisions", all -> all.updateMany(stores.inNamespace(), upgrade));

    assertThatThrownBy(revisions::published).satisfies(failure(Kind.FAILED, "newer_format"));
    assertThatThrownBy(revisions::current).satisfies(failure(Kind.FAILED, "newer_format"));
  }

  @Test
  void theCurrentRevisionNeedsNoRedis() {
    sync(stores.plane, perHour(1));

    assertThat(stores.open(stores.proxied()).revisions().current().number()).isEqualTo(1);
    assertThat(stores.redisProxy.connections()).isZero();
  }

  private void assertStoresHoldAndTheNextSyncFinishes(long inMongo, long inForce) {
    assertThat(revisions.current().rules()).isEqualTo(perHour(inMongo));
    assertThat(revisions.published().rules()).isEqualTo(perHour(inForce));
    sync(stores.plane, perHour(2));
    assertThat(revisions.drift().kind()).isEqualTo(Drift.Kind.NONE);
    assertThat(revisions.published().rules()).isEqualTo(perHour(2));
  }
}
