package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisClock;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.wait.Patience;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and changes the block lists of a namespace. A change needs both stores. Reading works while
 * MongoDB is unreachable.
 */
public final class BlockLists {
  public static final int MAX_LISTS = 50;

  /** For all lists together, because every enforcer holds them in memory. */
  public static final int MAX_ENTRIES = 500_000;

  private static final int MAX_COMMIT_ATTEMPTS = 20;
  private static final String NEEDS_MONGO =
      "Nothing changed. Block lists cannot be changed without MongoDB, but `caller block --ip` and `pause` work without it.";

  /**
   * The newest catalogue that either store has.
   *
   * @param disagreement which store lacks it, if one does
   * @param mongoFailure why only Redis was read, if MongoDB is set
   */
  record Reading(
      BlockListCatalogue newest, @Nullable String disagreement, @Nullable String mongoFailure) {}

  private final MongoBlockListLog log;
  private final RedisBlockListStore redisStore;
  private final BlockListReconciler reconciler;
  private final RedisClock clock;

  /** Does no I/O. */
  public BlockLists(MongoLink mongo, RedisLink redis, String namespace) {
    this(new MongoBlockListLog(mongo, namespace), redis, new Keys(namespace));
  }

  /** Creates lists that are read from Redis alone, and cannot be changed. */
  public BlockLists(RedisLink redis, Keys keys) {
    this(
        new MongoBlockListLog(new MongoLink(null, Patience.forEachAnswer(Duration.ZERO)), ""),
        redis,
        keys);
  }

  private BlockLists(MongoBlockListLog log, RedisLink redis, Keys keys) {
    this.log = log;
    redisStore = new RedisBlockListStore(redis, keys);
    reconciler = new BlockListReconciler(log, redisStore);
    clock = new RedisClock(redis, keys.blockLists());
  }

  /** Returns every change from this time on, oldest first. It needs only MongoDB. */
  public List<BlockListChange> history(Instant since) {
    return log.changesSince(since);
  }

  /** Returns what {@link #apply} would change now, which is nothing if the list is empty. */
  public List<BlockListChange> plan(BlockListAction action) {
    BlockListCatalogue inRedis = newestInRedis();
    return edit(action, newer(inRedis, newestInMongo().catalogue()), "", null).changes();
  }

  /**
   * Commits and publishes a change, and returns what it changed. If another writer commits first,
   * the action is applied on top of that. A change that is committed but not published is a failure
   * of the kind {@code UNKNOWN}, because it takes effect later.
   */
  public List<BlockListChange> apply(
      BlockListAction action, String author, @Nullable String reason) {
    for (int attempt = 0; attempt < MAX_COMMIT_ATTEMPTS; attempt++) {
      // Read Redis first. Otherwise a change between the two reads would make Redis appear ahead.
      BlockListCatalogue inRedis = newestInRedis();
      MongoBlockListLog.Committed inMongo = newestInMongo();
      BlockListEdit edit = edit(action, newer(inRedis, inMongo.catalogue()), author, reason);
      BlockListCatalogue next = edit.result();
      beforeChange(() -> storeEntries(edit, inRedis.supersedes(inMongo.catalogue())));
      if (!next.supersedes(inMongo.catalogue()) || commit(inMongo, next)) {
        publish(next, !edit.changes().isEmpty());
        return edit.changes();
      }
    }
    throw RulesException.failed(
        "revision_conflict",
        "Others kept changing the block lists, or a change is waiting for a majority of MongoDB's replica set. Nothing changed. Try again.");
  }

  /** Gives each store the lists that it has lost, as far as the stores answer. */
  public void repair() {
    try {
      var unused = read(true);
    } catch (RulesException storeFailed) {
      // Enforcers go on trying, and `status` reports what is left.
    }
  }

  /** Returns a view that tracks the lists, for an enforcer. */
  public LiveBlockLists follow() {
    return new LiveBlockLists(log, redisStore, reconciler);
  }

  /** Reads no entries, except for a repair. It fails if Redis is unreachable. */
  Reading read(boolean repair) {
    BlockListCatalogue inRedis = redisStore.catalogue();
    if (!log.isConfigured()) {
      return new Reading(inRedis, null, null);
    }
    MongoBlockListLog.Committed inMongo;
    try {
      inMongo = log.attemptNewest();
    } catch (RulesException e) {
      return new Reading(
          inRedis, null, "Only Redis was checked for block lists. " + e.getMessage());
    }
    BlockListCatalogue newest = newer(inRedis, inMongo.catalogue());
    if (inRedis.sequence() == inMongo.catalogue().sequence()) {
      return new Reading(newest, null, null);
    }
    String disagreement =
        (newest.supersedes(inRedis) ? "Redis" : "MongoDB")
            + " lacks the last change to the block lists. ";
    if (!repair) {
      return new Reading(
          newest,
          disagreement + "A running gateway repairs that within 5s, and so does `caller check`.",
          null);
    }
    try {
      reconciler.repairRedis(inRedis, newest);
      reconciler.repairMongo(inMongo, newest);
      return new Reading(newest, null, null);
    } catch (RulesException e) {
      return new Reading(newest, disagreement + e.getMessage(), null);
    }
  }

  BlockListEntries entries(BlockList list) {
    return reconciler.entries(list);
  }

  LoadedBlockLists load(BlockListCatalogue catalogue) {
    return reconciler.load(catalogue, LoadedBlockLists.NONE);
  }

  private BlockListEdit edit(
      BlockListAction action, BlockListCatalogue base, String author, @Nullable String reason) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    BlockListEdit edit = new BlockListEdit(base, reconciler::entries, now, author, reason);
    beforeChange(() -> action.applyTo(edit));
    return edit;
  }

  /**
   * Uploading before the commit lets a Redis that is full refuse the list while nothing has
   * changed.
   */
  private void storeEntries(BlockListEdit edit, boolean mongoIsBehind) {
    edit.written().forEach(redisStore::upload);
    edit.written().values().forEach(reconciler::remember);
    for (BlockList list : edit.result().lists()) {
      if (mongoIsBehind || edit.written().containsKey(list)) {
        log.store(reconciler.entries(list));
      }
    }
  }

  private BlockListCatalogue newestInRedis() {
    try {
      clock.refresh();
      return redisStore.catalogue();
    } catch (RulesException e) {
      throw nothingChanged(e);
    }
  }

  private MongoBlockListLog.Committed newestInMongo() {
    try {
      return log.newest();
    } catch (RulesException e) {
      throw e.and(NEEDS_MONGO);
    }
  }

  private boolean commit(MongoBlockListLog.Committed previous, BlockListCatalogue next) {
    try {
      return log.commit(previous, next);
    } catch (RulesException e) {
      throw e.and(
          e.kind() == RulesException.Kind.UNKNOWN
              ? "The change may have been committed, and running gateways would then enforce it. Check with `caller blocked`. Repeating it is safe."
              : "Nothing changed.");
    }
  }

  private void publish(BlockListCatalogue catalogue, boolean changed) {
    try {
      if (catalogue.supersedes(BlockListCatalogue.NONE)) {
        reconciler.publish(catalogue);
      }
    } catch (RulesException e) {
      if (!changed) {
        throw RulesException.failed(
            e.code(), e.getMessage() + " The block lists needed no change.");
      }
      throw new RulesException(
          RulesException.Kind.UNKNOWN,
          "not_published",
          ("The change is in MongoDB, but may not be in Redis. %s Running gateways load it from"
                  + " MongoDB within 5s. Check with `caller blocked`. Repeating it is safe.")
              .formatted(e.getMessage()),
          e);
    }
  }

  private static BlockListCatalogue newer(BlockListCatalogue inRedis, BlockListCatalogue inMongo) {
    return inRedis.supersedes(inMongo) ? inRedis : inMongo;
  }

  private static void beforeChange(Runnable step) {
    try {
      step.run();
    } catch (RulesException e) {
      throw nothingChanged(e);
    }
  }

  /** Even an upload whose outcome is unknown has changed nothing, as no catalogue names it. */
  private static RulesException nothingChanged(RulesException e) {
    return e.kind() == RulesException.Kind.BAD_INPUT
        ? e
        : new RulesException(
            RulesException.Kind.FAILED, e.code(), e.getMessage() + " Nothing changed.", e);
  }
}
