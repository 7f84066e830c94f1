package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Subject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Reads entries from wherever they are intact, and gives each store the catalogue that it lacks.
 */
final class BlockListReconciler {
  private final MongoBlockListLog log;
  private final RedisBlockListStore redisStore;
  private final Map<String, BlockListEntries> byDigest = new ConcurrentHashMap<>();
  private final Set<String> damagedInRedis = ConcurrentHashMap.newKeySet();

  BlockListReconciler(MongoBlockListLog log, RedisBlockListStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

  /**
   * Reads the entries that this process does not have yet. A list that cannot be read keeps those
   * that it has in {@code previous}, and does not hold up the others.
   */
  LoadedBlockLists load(BlockListCatalogue catalogue, LoadedBlockLists previous) {
    previous.entries().values().forEach(this::remember);
    Map<String, BlockListEntries> loaded = new HashMap<>();
    RulesException failure = null;
    for (BlockList list : catalogue.lists()) {
      try {
        loaded.put(list.name(), entries(list));
      } catch (RulesException e) {
        failure = e;
        Optional.ofNullable(previous.entries().get(list.name()))
            .ifPresent(old -> loaded.put(list.name(), old));
      }
    }
    forgetAllBut(catalogue);
    return new LoadedBlockLists(catalogue, loaded, failure);
  }

  BlockListEntries entries(BlockList list) {
    BlockListEntries known = byDigest.get(list.digest());
    if (known != null) {
      return known;
    }
    // The name of a single block is its entry, which saves a round trip for each of them.
    Subject header = BlockList.headerNamed(list.name());
    BlockListEntries entries =
        header == null ? BlockListEntries.parse(read(list)) : BlockListEntries.of(List.of(header));
    remember(entries);
    return entries;
  }

  void remember(BlockListEntries entries) {
    byDigest.put(entries.digest(), entries);
  }

  void publish(BlockListCatalogue catalogue) {
    for (BlockList list : catalogue.lists()) {
      if (damagedInRedis.contains(list.digest())) {
        redisStore.upload(list, entries(list));
        damagedInRedis.remove(list.digest());
      }
    }
    var unused = redisStore.publish(catalogue, this::entries, held -> !held.supersedes(catalogue));
    forgetAllBut(catalogue);
  }

  void repairRedis(BlockListCatalogue inRedis, BlockListCatalogue newest) {
    if (newest.supersedes(inRedis) || !damagedInRedis.isEmpty()) {
      publish(newest);
    }
  }

  /** Does nothing if a writer has committed since {@code inMongo} was read. */
  void repairMongo(MongoBlockListLog.Committed inMongo, BlockListCatalogue newest) {
    if (newest.supersedes(inMongo.catalogue())) {
      newest.lists().forEach(list -> log.store(entries(list)));
      var unused = log.commit(inMongo, newest);
    }
  }

  private String read(BlockList list) {
    Optional<String> text;
    try {
      text = redisStore.entries(list);
    } catch (RulesException redisFailure) {
      return readFromMongo(list).orElseThrow(() -> redisFailure);
    }
    if (text.isPresent()) {
      return text.get();
    }
    String fromMongo = readFromMongo(list).orElseThrow(() -> lost(list));
    damagedInRedis.add(list.digest());
    return fromMongo;
  }

  private Optional<String> readFromMongo(BlockList list) {
    return log.isConfigured() ? log.entries(list) : Optional.empty();
  }

  private void forgetAllBut(BlockListCatalogue catalogue) {
    Set<String> inUse =
        catalogue.lists().stream().map(BlockList::digest).collect(Collectors.toSet());
    byDigest.keySet().retainAll(inUse);
    damagedInRedis.retainAll(inUse);
  }

  private RulesException lost(BlockList list) {
    return RulesException.failed(
        "damaged",
        ("The entries of the block list %1$s are missing or damaged in %2$s. Apply the same file"
                + " again, or lift the list with `caller unblock --list %1$s`.")
            .formatted(list.name(), log.isConfigured() ? "both stores" : "Redis"));
  }
}
