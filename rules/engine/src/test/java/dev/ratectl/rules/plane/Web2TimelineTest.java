package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.rules;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.BlockListFixtures.addresses;
import static dev.ratectl.rules.plane.BlockListFixtures.apply;
import static dev.ratectl.rules.plane.BlockListFixtures.manyAddresses;
import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.model.Updates;
import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.timeline.PauseSpan;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.rules.timeline.Web2Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.stream.IntStream;
import org.bson.Document;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class Web2TimelineTest {
  private final Instant now = Instant.now().truncatedTo(MILLIS);
  private final Instant since = now.minus(1, DAYS);

  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;

  @Test
  void listsEveryChangeOnceAlsoThoseThatHaveEnded() {
    sync(plane, perHour(5));
    applyAction(plane, Action.pause());
    applyAction(plane, Action.block(Subject.address("192.0.2.0/24"), null));
    applyAction(plane, Action.block(Subject.user("bo"), Duration.ofHours(1)));
    applyAction(plane, Action.unblock(Subject.user("bo")));
    sync(plane, perHour(2));
    applyAction(plane, Action.resume());

    PlaneHistory history = Web2Timeline.read(plane, since, 100);

    assertThat(lines(history))
        .containsExactly(
            "rules revision 1: added rule all",
            "pause everyone",
            "block ip 192.0.2.0/24",
            "block user bo: for 1h",
            "unblock user bo",
            "rules revision 2: changed rule all (limit from 5 to 2)",
            "resume everyone");
    List<TimelineEvent> events = history.timeline().events();
    assertThat(events.get(1).author() + ", " + events.get(1).reason()).isEqualTo("ana, an attack");
    assertThat(history.pauses())
        .containsExactly(new PauseSpan(events.get(1), events.get(6), false));
    assertThat(history.timeline().gaps()).isEmpty();
  }

  @Test
  void aBlockListIsOneEventForEachChange() {
    apply(plane, BlockListAction.block("feed", manyAddresses(1_200), Duration.ofHours(2)));
    BlockListFixtures.block(plane, "feed", "10.0.0.1", "192.0.2.1", "192.0.2.2");
    apply(plane, BlockListAction.unblock(addresses("192.0.2.1")));
    apply(plane, BlockListAction.lift("feed"));

    assertThat(lines(Web2Timeline.read(plane, since, 100)))
        .containsExactly(
            "block list feed: 1,200 entries, for 2h",
            "block list feed: replaced by 3 entries, with 2 added and 1,199 removed",
            "unblock list feed: 1 of its 3 entries",
            "unblock list feed: the whole list, of 2 entries");
  }

  @Test
  void countsTheChangesOfALargeRevisionAndOutlivesADamagedOne() {
    sync(plane, perHour(5));
    sync(plane, perHour(6));
    sync(
        plane,
        rules(
            """
            deny: [10.0.0.1, 10.0.0.2, 10.0.0.3, 10.0.0.4]
            rules:
              - {name: a, target: ip, endpoint: /a, limit: 1, window: 1m}
              - {name: b, target: ip, endpoint: /b, limit: 1, window: 1m}
              - {name: c, target: ip, endpoint: /c, limit: 1, window: 1m}
            """));
    stores.inMongo(
        "ratectl_revisions",
        log -> log.updateOne(stores.inNamespace().append("number", 1), Updates.set("rules", "{")));

    assertThat(lines(Web2Timeline.read(plane, since, 100)))
        .containsExactly(
            "rules revision 1",
            "rules revision 2",
            "rules revision 3: added 3 rules; removed 1 rule; changed 4 denied networks");
  }

  @Test
  void aRevisionThatASlowClockDatedDoesNotHideThoseBeforeIt() {
    IntStream.rangeClosed(1, 13).forEach(limit -> sync(plane, perHour(limit)));
    stores.inMongo(
        "ratectl_revisions",
        log ->
            log.updateOne(
                stores.inNamespace().append("number", 12),
                Updates.set("time", Date.from(Instant.EPOCH))));

    assertThat(lines(Web2Timeline.read(plane, since, 100)))
        .hasSize(12)
        .startsWith("rules revision 1: added rule all")
        .endsWith(
            "rules revision 11: changed rule all (limit from 10 to 11)",
            "rules revision 13: changed rule all (limit from 12 to 13)");
  }

  @Test
  void findsAPauseFromBeforeTheRangeWithoutReadingTheOldHistory() {
    Instant paused = now.minus(9, DAYS);
    List<Document> old = new ArrayList<>(List.of(stored("pause", true, paused)));
    old.add(stored("pause", true, paused.plusSeconds(1)));
    IntStream.range(0, 500)
        .forEach(i -> old.add(stored("user:" + i, false, now.minus(8, DAYS).plusSeconds(i))));
    old.add(stored("pause", false, now.minus(1, HOURS)));
    stores.inMongo("ratectl_incidents", log -> log.insertMany(old));

    PlaneHistory history = Web2Timeline.read(stores.open(stores.proxied()), since, 100);

    assertThat(lines(history)).containsExactly("resume everyone");
    assertThat(history.pauses()).map(span -> span.start().time()).containsExactly(paused);
    assertThat(stores.mongoProxy.replyBytes()).isLessThan(10_000);
  }

  @Test
  void aFloodOfBlocksIsCutOffAndHidesNoPause() {
    List<Document> made = new ArrayList<>(List.of(stored("pause", true, now.minus(2, HOURS))));
    IntStream.range(0, 5)
        .forEach(i -> made.add(stored("user:" + i, true, now.minus(1, HOURS).plusSeconds(i))));
    StoredIncidents.write(stores, made);

    PlaneHistory history = Web2Timeline.read(plane, since, 2);

    assertThat(lines(history)).containsExactly("pause everyone", "block user 3", "block user 4");
    assertThat(history.timeline().gaps())
        .singleElement()
        .asString()
        .contains("newest 2 Web2 blocks");
    assertThat(history.pauses()).singleElement().matches(PauseSpan::holds);
    assertThat(Web2Timeline.read(plane, since, 5).timeline().gaps()).isEmpty();
  }

  @Test
  void showsWhatIsOnlyInRedisWithOrWithoutMongo() {
    sync(plane, perHour(5));
    Web2Plane withoutMongo =
        stores.open(
            PlaneSettings.of(stores.settings.redisUri(), null)
                .withNamespace(plane.namespace())
                .withTimeout(EngineFixtures.TIMEOUT));
    applyAction(withoutMongo, Action.pause());
    applyAction(withoutMongo, Action.resume());

    PlaneHistory partial = Web2Timeline.read(withoutMongo, since, 100);
    PlaneHistory whole = Web2Timeline.read(plane, since, 100);

    assertThat(lines(partial))
        .containsExactly("rules revision 1", "pause everyone", "resume everyone");
    assertThat(partial.timeline().gaps())
        .singleElement()
        .asString()
        .startsWith("MongoDB could not");
    assertThat(partial.gaps().get(0).cause()).isNotNull();
    assertThat(lines(whole)).hasSize(3).endsWith("pause everyone", "resume everyone");
    assertThat(whole.timeline().gaps()).isEmpty();
  }

  @Test
  void withRedisUnreachableAPauseIsListedButNotSaidToHold() {
    applyAction(plane, Action.pause());
    stores.redisProxy.cut();

    PlaneHistory history = Web2Timeline.read(stores.open(stores.proxied()), since, 100);

    assertThat(lines(history)).containsExactly("pause everyone");
    assertThat(history.timeline().gaps()).singleElement().asString().startsWith("Redis could not");
    assertThat(history.pauses())
        .containsExactly(new PauseSpan(history.timeline().events().get(0), null, false));
  }

  @Test
  void aMongoThatLacksWhatRedisHasSavedToItIsAGap() {
    applyAction(plane, Action.pause());
    applyAction(plane, Action.resume());
    stores.inMongo("ratectl_incidents", log -> log.deleteMany(stores.inNamespace()));

    PlaneHistory history = Web2Timeline.read(plane, since, 100);

    assertThat(lines(history)).containsExactly("resume everyone");
    assertThat(history.timeline().gaps()).singleElement().asString().startsWith("MongoDB lacks");
  }

  @Test
  void aMongoThatLacksThePublishedRevisionIsAGap() {
    sync(plane, perHour(5));
    stores.inMongo("ratectl_revisions", log -> log.deleteMany(stores.inNamespace()));

    assertThat(Web2Timeline.read(plane, since, 100).timeline().gaps())
        .singleElement()
        .asString()
        .startsWith("MongoDB lacks");
  }

  @Test
  void aResumeWhosePauseWasLostIsNotSaidToHaveChangedNothing() {
    StoredIncidents.write(stores, List.of(stored("pause", false, now.minus(1, HOURS))));

    PlaneHistory history = Web2Timeline.read(plane, since, 100);

    assertThat(lines(history)).containsExactly("resume everyone");
    assertThat(history.pauses()).isEmpty();
  }

  @Test
  void aResumeThatWasStoredAsAPrecautionIsNoPause() {
    stores.mongoProxy.cut();
    applyAction(stores.open(stores.proxied()), Action.resume());
    applyAction(plane, Action.pause());
    applyAction(plane, Action.resume());

    PlaneHistory history = Web2Timeline.read(plane, since, 100);

    assertThat(lines(history))
        .containsExactly("resume everyone", "pause everyone", "resume everyone");
    assertThat(history.pauses()).singleElement().matches(pause -> pause.start() != null);
  }

  private Document stored(String subject, boolean active, Instant time) {
    return StoredIncidents.document(plane.namespace(), subject, active, time);
  }

  private static List<String> lines(PlaneHistory history) {
    return history.timeline().events().stream()
        .map(
            event ->
                event.action()
                    + " "
                    + event.describeSubject()
                    + (event.detail() == null ? "" : ": " + event.detail()))
        .toList();
  }
}
