package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.TestStores.REQUEST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.incident.Subject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.bson.Document;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What a change reads must not depend on how many incidents came before it. */
class IncidentGrowthTest {
  private static final int PAST_INCIDENTS = 1_200;

  /** The past incidents take about 400 KB in each store. */
  private static final long FEW_BYTES = 40_000;

  @AutoClose private final TestStores stores = new TestStores();

  @Test
  void neitherACommandNorAnEnforcerReadsThePastIncidentsAgain() {
    Instant yesterday = Instant.now().minus(Duration.ofDays(1));
    StoredIncidents.write(
        stores,
        IntStream.range(0, PAST_INCIDENTS)
            .mapToObj(i -> incident("user:" + i, i % 2 == 0, yesterday.plusMillis(i)))
            .toList());
    Web2Plane plane = stores.open(stores.proxied());
    sync(plane, perHour(5));
    Enforcer enforcer = plane.startEnforcer();
    long before = bytesRead();

    applyAction(plane, Action.block(Subject.user("mallory"), null));
    applyAction(plane, Action.block(Subject.user("mallory"), null));
    applyAction(plane, Action.unblock(Subject.user("0")));
    sync(plane, perHour(6));

    eventually().until(() -> !isBlocked(enforcer, "0"));
    assertThat(List.of("mallory", "2")).allMatch(user -> isBlocked(enforcer, user));
    assertThat(bytesRead() - before).isLessThan(FEW_BYTES);
  }

  @Test
  void anEnforcerSeesAChangeThatAnOlderReleaseMadeBetweenTwoOthers() {
    applyAction(stores.plane, Action.block(Subject.user("first"), null));
    @SuppressWarnings("deprecation")
    LiveIncidents live = stores.plane.incidents().follow();
    live.poll();

    applyAction(stores.plane, Action.block(Subject.user("second"), null));
    StoredIncidents.write(stores, List.of(incident("user:third", true, Instant.now())));
    applyAction(stores.plane, Action.block(Subject.user("fourth"), null));
    live.poll();

    assertThat(live.state().blocks()).hasSize(4);
  }

  @Test
  void aPlanStillShowsTheWholeStateBeforeIt() {
    applyAction(stores.plane, Action.pause());
    IncidentPlan plan = stores.plane.incidents().plan(Action.block(Subject.user("eve"), null));

    stores.plane.incidents().apply(plan, "ana", null);

    assertThat(plan.before().pause()).isPresent();
    assertThat(plan.before().blocks()).isEmpty();
  }

  private Document incident(String subject, boolean active, Instant time) {
    return StoredIncidents.document(stores.settings.namespace(), subject, active, time);
  }

  private long bytesRead() {
    return stores.redisProxy.replyBytes() + stores.mongoProxy.replyBytes();
  }

  private static boolean isBlocked(Enforcer enforcer, String user) {
    return enforcer.decide(REQUEST.withUser(user, null), 1).outcome() == Outcome.BLOCKED;
  }
}
