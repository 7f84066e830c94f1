package dev.ratectl.rules.blocklist;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Stores the published block lists of a namespace in one Redis hash. */
final class RedisBlockListStore {
  /** Decisions and the poll for a pause share the connection, and wait behind one part at most. */
  private static final int PART_BYTES = 64 << 10;

  private static final int MAX_PUBLISH_ATTEMPTS = 10;

  private final RedisLink redis;
  private final Keys keys;

  RedisBlockListStore(RedisLink redis, Keys keys) {
    this.redis = redis;
    this.keys = keys;
  }

  /** Returns a short text that changes whenever the catalogue does. */
  String stamp() {
    return field("sequence");
  }

  /** A damaged catalogue counts as none, so that it is replaced. */
  BlockListCatalogue catalogue() {
    return parse(field("catalogue"));
  }

  /** Returns empty if the entries are missing or damaged. */
  Optional<String> entries(BlockList list) {
    StringBuilder parts = new StringBuilder();
    for (int part = 1; part <= partCount(list); part++) {
      parts.append(field(list.digest() + ":" + part));
    }
    return Optional.of(parts.toString())
        .filter(text -> BlockListEntries.digestOf(text).equals(list.digest()));
  }

  void upload(BlockList list, BlockListEntries entries) {
    LuaScript script = LuaScript.load(RedisBlockListStore.class, "upload.lua");
    String text = entries.text();
    for (int part = 1; part <= partCount(list); part++) {
      String slice =
          text.substring((part - 1) * PART_BYTES, Math.min(part * PART_BYTES, text.length()));
      var unused = run(script, uploadName(list), list.digest() + ":" + part, slice);
    }
  }

  /**
   * Uploads the entries that Redis lacks, and then replaces the catalogue atomically. Returns false
   * if {@code mayReplace} rejects the catalogue that Redis has.
   */
  boolean publish(
      BlockListCatalogue catalogue,
      Function<BlockList, BlockListEntries> entries,
      Predicate<BlockListCatalogue> mayReplace) {
    LuaScript script = LuaScript.load(RedisBlockListStore.class, "publish.lua");
    String wanted =
        catalogue.lists().stream().map(RedisBlockListStore::uploadName).collect(joining(" "));
    String sequence = Long.toString(catalogue.sequence());
    for (int attempt = 0; attempt < MAX_PUBLISH_ATTEMPTS; attempt++) {
      String held = field("catalogue");
      if (!mayReplace.test(parse(held))) {
        return false;
      }
      List<Object> obstacles =
          run(script, keys.changes(), held, catalogue.toJson(), sequence, wanted);
      if (obstacles.isEmpty()) {
        return true;
      }
      catalogue.lists().stream()
          .filter(list -> obstacles.contains(list.digest()))
          .forEach(list -> upload(list, entries.apply(list)));
    }
    throw RulesException.failed(
        "revision_conflict", "Others kept changing the block lists in Redis.");
  }

  private List<Object> run(LuaScript script, String... arguments) {
    return redis.write(
        session -> script.run(session, List.of(keys.blockLists()), List.of(arguments)));
  }

  private String field(String name) {
    return requireNonNullElse(
        redis.read(session -> session.commands().hget(keys.blockLists(), name)), "");
  }

  private static BlockListCatalogue parse(String json) {
    return json.isEmpty()
        ? BlockListCatalogue.NONE
        : BlockListCatalogue.fromJson(json, "Redis").orElse(BlockListCatalogue.NONE);
  }

  private static String uploadName(BlockList list) {
    return list.digest() + ":" + partCount(list);
  }

  private static int partCount(BlockList list) {
    return (list.bytes() + PART_BYTES - 1) / PART_BYTES;
  }
}
