package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisClock;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.wait.Patience;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads and changes the block lists of a namespace. Applying a list needs both stores. Reading and
 * lifting work while MongoDB is unreachable.
 */
public final class BlockLists {
  public static final int MAX_LISTS = 50;

  /** For all lists together, because every enforcer holds them in memory. */
  public static final int MAX_ENTRIES = 500_000;

  /** Each is a row of the catalogue, which is stored whole with every change. */
  public static final int MAX_HEADER_BLOCKS = 200;

  /**
   * What a change did.
   *
   * @param warning why it is not yet durable, or null if it is
   */
  public record Applied(List<BlockListChange> changes, @Nullable String warning) {}

  /**
   * The newest catalogue that either store has.
   *
   * @param disagreement which store lacks it, if one does
   * @param mongoFailure why only Redis was read, if that matters
   */
  record Reading(
      BlockListCatalogue newest, @Nullable String disagreement, @Nullable String mongoFailure) {}

  private final MongoBlockListLog log;
  private final RedisBlockListStore redisStore;
  private final BlockListReconciler reconciler;
  private final BlockListWriter writer;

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
    writer =
        new BlockListWriter(log, redisStore, reconciler, new RedisClock(redis, keys.blockLists()));
  }

  /** Returns every change from this time on, oldest first. It reads them from MongoDB. */
  public List<BlockListChange> history(Instant since) {
    try {
      return log.changesSince(since);
    } catch (MongoBlockListLog.NotPermitted e) {
      if (redisStore.catalogue().predates(since)) {
        return List.of();
      }
      throw e;
    }
  }

  /** Returns what to grant, if MongoDB's user may not read the collections of the lists. */
  public Optional<String> missingPermission() {
    try {
      log.probe();
      return Optional.empty();
    } catch (MongoBlockListLog.NotPermitted e) {
      return Optional.ofNullable(e.getMessage());
    }
  }

  /** Returns what {@link #apply} would change now. */
  public List<BlockListChange> plan(BlockListAction action) {
    return writer.plan(action);
  }

  /**
   * Commits and publishes a change. If another writer commits first, the action is applied on top
   * of that. A change that is committed but not published is a failure of the kind {@code UNKNOWN},
   * because it takes effect later.
   */
  public Applied apply(BlockListAction action, String author, @Nullable String reason) {
    return writer.apply(action, author, reason);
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
      String failure = "Only Redis was checked for block lists. " + e.getMessage();
      return new Reading(inRedis, null, MongoBlockListLog.matters(e, inRedis) ? failure : null);
    }
    BlockListCatalogue newest = inMongo.catalogue().orNewer(inRedis);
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
}
