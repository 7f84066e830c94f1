package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.failure;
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
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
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
  void withoutMongoAChangeIsRefusedAndTheListsAreStillRead() {
    block(plane, "feed", "10.0.0.1");
    stores.mongoProxy.cut();
    Web2Plane cutOff = stores.open(stores.proxied());

    assertThatThrownBy(() -> block(cutOff, "feed", "10.0.0.2"))
        .satisfies(failure(RulesException.Kind.FAILED, "unreachable"))
        .hasMessageContaining("Nothing changed. Block lists cannot be changed without MongoDB");

    ActiveBlocks blocks = cutOff.activeBlocks();
    assertThat(blocks.covering(Subject.address("10.0.0.1"))).hasSize(1);
    assertThat(blocks.warnings()).hasSize(1);
    assertThat(isBlocked(cutOff.startEnforcer(), "10.0.0.1")).isTrue();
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
    Enforcer enforcer = stores.open(stores.settings).startEnforcer();

    wipeBothStores();

    eventually().until(() -> plane.blockLists().history(Instant.EPOCH).size() == 1);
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

    assertThat(restarted.blockLists()).isEmpty();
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
