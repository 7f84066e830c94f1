package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.failure;
import static dev.ratectl.rules.plane.BlockListFixtures.addresses;
import static dev.ratectl.rules.plane.BlockListFixtures.apply;
import static dev.ratectl.rules.plane.BlockListFixtures.block;
import static dev.ratectl.rules.plane.BlockListFixtures.isBlocked;
import static dev.ratectl.rules.plane.BlockListFixtures.listNames;
import static dev.ratectl.rules.plane.BlockListFixtures.manyAddresses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.blocklist.BlockListEntries;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Request;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BlockListsTest {
  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;

  @Test
  void anEnforcerDeniesWhatAListNamesUntilItIsLifted() {
    EngineFixtures.sync(plane, EngineFixtures.rules("allow: [192.0.2.1]\nrules: []"));
    Enforcer enforcer = stores.open(stores.settings).startEnforcer();
    List<Subject> entries = new ArrayList<>(addresses("192.0.2.0/24", "2001:db8::1"));
    entries.add(Subject.user("a b\nip 0.0.0.0/0 é"));

    apply(plane, BlockListAction.block("feed", entries, null));

    eventually().until(() -> isBlocked(enforcer, "192.0.2.1"));
    assertThat(isBlocked(enforcer, "2001:db8::ffff")).isTrue();
    assertThat(isBlocked(enforcer, "192.0.3.1")).isFalse();
    Request user = Request.of("192.0.3.1", "/").withUser("a b\nip 0.0.0.0/0 é", null);
    assertThat(enforcer.decide(user, 1).outcome()).isEqualTo(Outcome.BLOCKED);
    assertThat(plane.incidents().state().blocks()).as("what 1.0.0 reads").isEmpty();

    apply(plane, BlockListAction.lift("feed"));
    eventually().until(() -> !isBlocked(enforcer, "192.0.2.1"));
    assertThat(fieldsInRedis()).containsExactlyInAnyOrder("catalogue", "sequence", "uploads");
  }

  @Test
  void theHistoryHasEveryChangeWithItsCounts() {
    block(plane, "a", "10.0.0.1", "10.0.0.2", "10.0.0.2");
    assertThat(block(plane, "a", "10.0.0.2", "10.0.0.1")).isEmpty();
    block(plane, "a", "10.0.0.2", "10.0.0.3", "10.0.0.4");
    block(plane, "b", "10.0.0.2");
    assertThat(plane.blockLists().plan(BlockListAction.lift("b"))).hasSize(1);
    apply(plane, BlockListAction.unblock(addresses("10.0.0.2", "10.0.0.0/8")));
    apply(plane, BlockListAction.lift("a"));
    assertThat(apply(plane, BlockListAction.lift("a"))).isEmpty();

    List<BlockListChange> history = plane.blockLists().history(Instant.EPOCH);
    assertThat(history)
        .map(
            c ->
                "%s %s %s +%s -%s"
                    .formatted(c.kind(), c.list(), c.entries(), c.added(), c.removed()))
        .containsExactlyInAnyOrder(
            "APPLIED a 2 +2 -0",
            "REPLACED a 3 +2 -1",
            "APPLIED b 1 +1 -0",
            "REDUCED a 2 +0 -1",
            "LIFTED b 0 +0 -1",
            "LIFTED a 0 +0 -2");
    assertThat(history).isSortedAccordingTo(Comparator.comparing(BlockListChange::time));
    assertThat(history).allMatch(c -> c.author().equals("ana") && "a feed".equals(c.reason()));
    assertThat(plane.blockLists().history(history.get(5).time().plusMillis(1))).isEmpty();
  }

  @Test
  void aTimedListSaysWhenToRetryAndThenEnds() {
    apply(plane, BlockListAction.block("long", addresses("10.0.0.1"), Duration.ofHours(1)));
    apply(plane, BlockListAction.block("short", addresses("10.0.0.2"), Duration.ofMillis(1)));
    Enforcer enforcer = plane.startEnforcer();

    assertThat(enforcer.decide(Request.of("10.0.0.1", "/"), 1).retryAfter())
        .isBetween(Duration.ofMinutes(55), Duration.ofMinutes(61));
    eventually().until(() -> !isBlocked(enforcer, "10.0.0.2"));
    assertThat(listNames(plane)).containsExactly("long");
  }

  @Test
  void aLookUpNamesTheSingleBlocksAndTheListsThatApply() {
    applyAction(plane, Action.block(Subject.address("10.1.0.0/16"), null));
    applyAction(plane, Action.block(Subject.address("10.1.2.9"), null));
    block(plane, "feed", "10.0.0.0/8", "10.1.2.3", "11.0.0.0/8");

    ActiveBlocks blocks = plane.activeBlocks();

    assertThat(blocks.covering(Subject.address("10.1.2.0/24")))
        .map(block -> block.subject() + " " + block.list())
        .containsExactly("ip 10.1.0.0/16 null", "ip 10.0.0.0/8 feed");
    assertThat(blocks.inside(Cidr.parse("10.1.2.0/24")))
        .map(block -> block.subject() + " " + block.list())
        .containsExactly("ip 10.1.2.9 null", "ip 10.1.2.3 feed");
    assertThat(blocks.warnings()).isEmpty();
  }

  @Test
  void concurrentWritersLoseNoChange() {
    block(plane, "shared", "10.0.0.0", "10.0.0.1", "10.0.0.2", "10.0.0.9");

    var unused =
        EngineFixtures.runConcurrently(
            6,
            i ->
                i < 3
                    ? apply(plane, BlockListAction.unblock(addresses("10.0.0." + i)))
                    : block(plane, "list" + i, "10.0.1." + i));

    ActiveBlocks inRedis = redisOnly().activeBlocks();
    assertThat(inRedis.inside(Cidr.parse("10.0.0.0/8")))
        .map(block -> block.subject().toString())
        .containsExactly("ip 10.0.1.3", "ip 10.0.1.4", "ip 10.0.1.5", "ip 10.0.0.9");
  }

  @Test
  void anEmptiedRedisIsReportedAndThenRefilled() {
    apply(plane, BlockListAction.block("feed", manyAddresses(10_000), null));
    stores.emptyRedis();

    Web2Plane another = stores.open(stores.settings);
    ActiveBlocks blocks = another.activeBlocks();
    assertThat(blocks.covering(Subject.address("10.0.39.15"))).hasSize(1);
    assertThat(blocks.warnings()).anyMatch(warning -> warning.startsWith("Redis lacks the last"));

    another.blockLists().repair();
    assertThat(redisOnly().activeBlocks().covering(Subject.address("10.0.39.15"))).hasSize(1);
  }

  @Test
  void aChangeAfterMongoWasRestoredKeepsWhatOnlyRedisHad() {
    block(plane, "first", "10.0.0.1");
    emptyMongo();
    assertThat(plane.activeBlocks().warnings())
        .anyMatch(w -> w.startsWith("MongoDB lacks the last"));

    block(plane, "second", "10.0.0.2");
    stores.emptyRedis();

    assertThat(stores.open(stores.settings).activeBlocks().inside(Cidr.parse("10.0.0.0/8")))
        .hasSize(2);
  }

  @Test
  void entriesThatAreDamagedInRedisAreReadFromMongoAndRepaired() {
    block(plane, "feed", "10.0.0.1");
    damageEntriesInRedis("feed");

    assertThat(isBlocked(stores.open(stores.settings).startEnforcer(), "10.0.0.1")).isTrue();

    Web2Plane reader = redisOnly();
    eventually()
        .until(() -> reader.activeBlocks().covering(Subject.address("10.0.0.1")).size() == 1);
  }

  @Test
  void aListThatIsLostEverywhereHoldsUpNothingElseAndCanBeLifted() {
    block(plane, "lost", "10.0.0.1");
    stores.inMongo("ratectl_block_list_entries", all -> all.deleteMany(stores.inNamespace()));
    damageEntriesInRedis("lost");
    Web2Plane another = stores.open(stores.settings);
    block(another, "whole", "10.0.0.2");

    Enforcer enforcer = another.startEnforcer();
    assertThat(isBlocked(enforcer, "10.0.0.2")).isTrue();
    eventually().until(() -> String.valueOf(enforcer.status().problem()).contains("list lost"));
    applyAction(plane, Action.pause());
    eventually().until(() -> enforcer.status().paused());
    assertThatThrownBy(() -> block(another, "lost", "10.0.0.3"))
        .hasMessageContaining("--list lost");

    apply(another, BlockListAction.lift("lost"));
    assertThat(listNames(plane)).containsExactly("whole");
  }

  @Test
  void aCommandDoesNotReadAListThatHasEnded() {
    apply(plane, BlockListAction.block("ended", addresses("10.0.0.1"), Duration.ofMillis(1)));
    stores.inMongo("ratectl_block_list_entries", all -> all.deleteMany(stores.inNamespace()));
    setInRedis(BlockListEntries.of(addresses("10.0.0.1")).digest() + ":1", "lost");
    eventually().until(() -> listNames(plane).isEmpty());

    Web2Plane another = stores.open(stores.settings);

    assertThat(another.callers().preview(Request.of("10.0.0.1", "/"), 1).allowed()).isTrue();
  }

  @Test
  void aDamagedCatalogueIsReplacedAndANewerFormatIsLeftAlone() {
    block(plane, "feed", "10.0.0.1");
    setInRedis("catalogue", "{\"format\":1,\"sequence\":9999999999999,\"lists\":[{}]}");
    plane.blockLists().repair();
    assertThat(listNames(redisOnly())).containsExactly("feed");

    setInRedis("catalogue", "{\"format\":2}");
    assertThatThrownBy(() -> block(plane, "feed", "10.0.0.2"))
        .satisfies(failure(RulesException.Kind.FAILED, "newer_format"));
    assertThat(plane.activeBlocks().warnings()).anyMatch(w -> w.endsWith("Upgrade ratectl."));
    assertThat(applyAction(plane, Action.pause()).warning()).isNull();
  }

  private Web2Plane redisOnly() {
    return stores.open(
        PlaneSettings.of(stores.settings.redisUri(), null)
            .withNamespace(plane.namespace())
            .withTimeout(EngineFixtures.TIMEOUT));
  }

  private void emptyMongo() {
    for (String name : List.of("ratectl_block_lists", "ratectl_block_list_entries")) {
      stores.inMongo(name, all -> all.deleteMany(stores.inNamespace()));
    }
  }

  private void damageEntriesInRedis(String name) {
    plane.activeBlocks().lists().stream()
        .filter(list -> list.name().equals(name))
        .forEach(list -> setInRedis(list.digest() + ":1", "ip 0.0.0.0/0"));
  }

  private void setInRedis(String field, String value) {
    stores.redis.write(session -> session.commands().hset(stores.keys.blockLists(), field, value));
  }

  private List<String> fieldsInRedis() {
    return stores.redis.read(session -> session.commands().hkeys(stores.keys.blockLists()));
  }
}
