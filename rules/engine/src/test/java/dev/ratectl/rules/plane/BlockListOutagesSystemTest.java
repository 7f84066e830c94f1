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
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockListCatalogue;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Block lists while a store is unreachable or has lost its data. */
class BlockListOutagesSystemTest {
  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;
  @TempDir private Path folder;

  @Test
  void withoutMongoANewListIsRefusedAndTheListsAreStillRead() {
    block(plane, "feed", "10.0.0.1");
    stores.mongoProxy.cut();
    Web2Plane cutOff = stores.open(stores.proxied());

    assertThatThrownBy(() -> block(cutOff, "feed", "10.0.0.2"))
        .satisfies(failure(RulesException.Kind.FAILED, "unreachable"))
        .hasMessageContaining("Nothing changed. A list cannot be applied without MongoDB");

    ActiveBlocks blocks = cutOff.activeBlocks();
    assertThat(blocks.covering(Subject.address("10.0.0.1"))).hasSize(1);
    assertThat(blocks.warnings()).hasSize(1);
    assertThat(isBlocked(cutOff.startEnforcer(), "10.0.0.1")).isTrue();
  }

  @Test
  void withoutMongoListsAreStillLiftedAndMongoLearnsOfEachChangeLater() {
    block(plane, "bad", "10.0.0.1");
    block(plane, "good", "10.0.0.2", "10.0.0.3");
    Enforcer enforcer = stores.open(stores.proxied()).startEnforcer();
    stores.mongoProxy.cut();
    Web2Plane cutOff = stores.open(stores.proxied());

    apply(cutOff, BlockListAction.lift("bad"));
    apply(cutOff, BlockListAction.unblock(addresses("10.0.0.2")));

    eventually().until(() -> !isBlocked(enforcer, "10.0.0.2"));
    assertThat(isBlocked(enforcer, "10.0.0.1")).isFalse();
    assertThat(isBlocked(enforcer, "10.0.0.3")).isTrue();
    assertThatThrownBy(() -> apply(cutOff, BlockListAction.lift("unknown")))
        .satisfies(failure(RulesException.Kind.FAILED, "unreachable"));

    stores.mongoProxy.restore();
    eventually().until(() -> history().size() > 2);
    assertThat(history())
        .containsExactly("APPLIED bad", "APPLIED good", "LIFTED bad", "REDUCED good");
  }

  @Test
  void theNextChangeRecordsALiftThatWasOnlyInRedis() {
    block(plane, "bad", "10.0.0.1");
    stores.mongoProxy.cut();
    apply(stores.open(stores.proxied()), BlockListAction.lift("bad"));

    block(plane, "next", "10.0.0.2");

    assertThat(listNames(plane)).containsExactly("next");
    assertThat(history()).containsExactly("APPLIED bad", "LIFTED bad", "APPLIED next");
  }

  @Test
  void aLiftInAnOldSnapshotOfRedisUndoesNoCommittedChange() {
    block(plane, "bad", "10.0.0.1");
    String key = stores.keys.blockLists();
    Map<String, String> snapshot = stores.redis.read(session -> session.commands().hgetall(key));
    block(plane, "newer", "10.0.0.2");
    stores.emptyRedis();
    stores.redis.write(session -> session.commands().hset(key, snapshot));
    stores.mongoProxy.cut();

    apply(stores.open(stores.proxied()), BlockListAction.lift("bad"));

    plane.blockLists().repair();
    assertThat(listNames(plane)).contains("newer");
  }

  @Test
  void concurrentLiftsWithoutMongoLoseNoChange() {
    IntStream.range(0, 5).forEach(i -> block(plane, "list" + i, "10.0.0." + i));
    stores.mongoProxy.cut();
    Web2Plane cutOff = stores.open(stores.proxied());

    var unused =
        EngineFixtures.runConcurrently(4, i -> apply(cutOff, BlockListAction.lift("list" + i)));

    assertThat(listNames(plane)).containsExactly("list4");
  }

  @Test
  void withoutRedisAnEnforcerLoadsTheListsFromMongo() {
    block(plane, "feed", "10.0.0.1");
    stores.redisProxy.cut();

    Enforcer enforcer = stores.open(stores.proxied()).startEnforcer();

    eventually().until(() -> isBlocked(enforcer, "10.0.0.1"));
  }

  @Test
  void anEnforcerKeepsItsListsAndGivesThemBackToBothStores() {
    block(plane, "feed", "10.0.0.1");
    apply(plane, BlockListAction.block("ended", addresses("10.0.0.2"), Duration.ofMillis(1)));
    Web2Plane gateway = stores.open(stores.settings);
    Enforcer enforcer = gateway.startEnforcer();
    // A look-up, as by the dashboard, shares the enforcer's cache of entries.
    assertThat(gateway.activeBlocks().covering(Subject.address("10.0.0.2"))).isEmpty();

    wipeBothStores();

    eventually().until(() -> history().size() == 1);
    eventually().until(() -> plane.activeBlocks().warnings().isEmpty());
    assertThat(listNames(plane)).containsExactly("feed");
    assertThat(isBlocked(enforcer, "10.0.0.1")).isTrue();
  }

  @Test
  void savedListsDecideUntilBothStoresHaveAnsweredWithoutThem() {
    block(plane, "feed", "10.0.0.1");
    stores.open(stores.proxied().withStateDir(folder)).startEnforcer().close();
    stores.redisProxy.cut();
    stores.mongoProxy.cut();
    wipeBothStores();

    Enforcer restarted = stores.open(stores.proxied().withStateDir(folder)).startEnforcer();
    assertThat(isBlocked(restarted, "10.0.0.1")).isTrue();
    assertThat(restarted.status().savedAt()).isNotNull();

    stores.redisProxy.restore();
    eventually().until(() -> restarted.status().redisReachable());
    assertThat(isBlocked(restarted, "10.0.0.1")).isTrue();

    stores.mongoProxy.restore();
    eventually().until(() -> !isBlocked(restarted, "10.0.0.1"));
    assertThat(listNames(plane)).as("saved state is never written to a store").isEmpty();
  }

  @Test
  void aBlockOfAHeaderSurvivesAnEmptiedRedisAndARestartWithoutStores() {
    Subject.Header key = new Subject.Header(Caller.header("X-Key", "sesame").id());
    Request request = Request.of("10.0.0.1", "/").withHeader("x-key", "sesame");
    apply(plane, BlockListAction.blockHeader(key, Duration.ofHours(1)));
    stores.emptyRedis();
    assertThat(plane.callers().check(request, 1).outcome()).isEqualTo(Outcome.BLOCKED);
    assertThat(
            stores
                .redis
                .read(session -> session.commands().hgetall(stores.keys.blockLists()))
                .toString())
        .contains(key.id())
        .doesNotContain("sesame");
    stores.open(stores.proxied().withStateDir(folder)).startEnforcer().close();
    stores.redisProxy.cut();
    stores.mongoProxy.cut();

    Enforcer restarted = stores.open(stores.proxied().withStateDir(folder)).startEnforcer();

    assertThat(restarted.decide(request, 1).outcome()).isEqualTo(Outcome.BLOCKED);
  }

  @Test
  void anEditedFileOfSavedListsIsIgnored() throws IOException {
    block(plane, "feed", "10.0.0.1");
    stores.open(stores.proxied().withStateDir(folder)).startEnforcer().close();
    try (var files = Files.newDirectoryStream(folder, "*.lists.jsonl")) {
      Path file = files.iterator().next();
      Files.writeString(file, Files.readString(file).replace("10.0.0.1", "10.0.0.2"));
    }
    stores.redisProxy.cut();
    stores.mongoProxy.cut();

    Enforcer restarted = stores.open(stores.proxied().withStateDir(folder)).startEnforcer();

    assertThat(isBlocked(restarted, "10.0.0.1") || isBlocked(restarted, "10.0.0.2")).isFalse();
    assertThat(restarted.status().ready()).isTrue();
  }

  @Test
  void aPauseArrivesWhileTheEnforcerIsStuckOnAList() {
    Enforcer enforcer = stores.open(stores.proxied()).startEnforcer();
    stores.mongoProxy.freeze();
    // Redis has a catalogue without its entries, so the enforcer waits for the silent MongoDB.
    BlockList list = new BlockList("feed", 1, "0".repeat(64), 1, null, "ana", Instant.EPOCH, null);
    String catalogue = new BlockListCatalogue(1, List.of(list), List.of()).toJson();
    stores.redis.write(
        session ->
            session
                .commands()
                .hset(stores.keys.blockLists(), Map.of("catalogue", catalogue, "sequence", "1")));
    eventually().until(() -> isReadingEntries());

    applyAction(plane, Action.pause());

    eventually().until(() -> enforcer.status().paused());
    assertThat(isReadingEntries()).isTrue();
  }

  @Test
  void aPauseReadsNoList() {
    apply(plane, BlockListAction.block("feed", manyAddresses(50_000), null));

    applyAction(stores.open(stores.proxied()), Action.pause());

    assertThat(stores.redisProxy.replyBytes() + stores.mongoProxy.replyBytes()).isLessThan(20_000);
  }

  @Test
  void aFullRedisRefusesANewListAndStillLiftsAnOldOne() {
    try (LocalServer server = LocalRedis.start(folder, Ports.free());
        RedisLink admin = new RedisLink(server.uri(), EngineFixtures.TIMEOUT);
        Web2Plane full = RedisFeatureCheck.open(server.uri())) {
      block(full, "old", "10.0.0.1");
      admin.write(session -> session.commands().configSet("maxmemory", "1"));

      assertThatThrownBy(() -> block(full, "new", "10.0.0.2"))
          .hasMessageEndingWith("Nothing changed.");
      apply(full, BlockListAction.lift("old"));

      assertThat(full.blockLists().history(Instant.EPOCH))
          .map(BlockListChange::list)
          .containsExactly("old", "old");
      assertThat(listNames(full)).isEmpty();
    }
  }

  private List<String> history() {
    return plane.blockLists().history(Instant.EPOCH).stream()
        .map(change -> change.kind() + " " + change.list())
        .toList();
  }

  private static boolean isReadingEntries() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Stream::of)
        .anyMatch(frame -> frame.getMethodName().equals("readFromMongo"));
  }

  private void wipeBothStores() {
    for (String name : List.of("ratectl_block_list_entries", "ratectl_block_lists")) {
      stores.inMongo(name, all -> all.deleteMany(stores.inNamespace()));
    }
    stores.emptyRedis();
  }
}
