package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import org.jspecify.annotations.Nullable;

/**
 * One enforcer's in-memory copy of the block lists. A store that loses its data never lifts a list
 * here; only a later change does.
 *
 * <p>Lists from saved state are enforced until a store has them or newer ones, or until every store
 * has answered without them. They are kept apart from the loaded ones, which may be written back.
 */
public final class LiveBlockLists {
  private final MongoBlockListLog log;
  private final RedisBlockListStore redisStore;
  private final BlockListReconciler reconciler;
  private volatile LoadedBlockLists loaded = LoadedBlockLists.NONE;
  private volatile @Nullable LoadedBlockLists saved;
  private volatile boolean settled;
  private String lastStamp = "";

  LiveBlockLists(
      MongoBlockListLog log, RedisBlockListStore redisStore, BlockListReconciler reconciler) {
    this.log = log;
    this.redisStore = redisStore;
    this.reconciler = reconciler;
  }

  /** Enforces saved lists, without ever writing them to a store. Call it before any poll. */
  public void startFrom(LoadedBlockLists lists) {
    saved = lists;
  }

  public boolean usesSaved() {
    return saved != null;
  }

  /** Returns whether every store answered the last {@link #repair}. */
  public boolean isSettled() {
    return settled;
  }

  /** Returns the lists that decide requests. It returns the same object until they change. */
  public LoadedBlockLists enforced() {
    LoadedBlockLists fromDisk = saved;
    return fromDisk == null ? loaded : fromDisk;
  }

  /**
   * Loads newer lists from Redis, and returns whether Redis needs a repair. Only one thread may
   * call it.
   */
  public boolean poll() {
    String stamp = redisStore.stamp();
    if (stamp.equals(lastStamp)) {
      return false;
    }
    BlockListCatalogue inRedis = redisStore.catalogue();
    lastStamp = stamp;
    useIfNewer(inRedis);
    return loaded.catalogue().supersedes(inRedis);
  }

  /** Gives this copy, and each store, what it lacks. A store that fails does not stop the other. */
  public void repair() {
    settled = false;
    MongoBlockListLog.Committed inMongo = null;
    RulesException mongoFailure = null;
    try {
      inMongo = log.isConfigured() ? log.attemptNewest() : null;
    } catch (RulesException e) {
      mongoFailure = e;
    }
    if (inMongo != null) {
      useIfNewer(inMongo.catalogue());
    }
    BlockListCatalogue inRedis = redisStore.catalogue();
    useIfNewer(inRedis);
    if (inMongo != null) {
      // Every store has answered, so saved lists that none of them has were removed on purpose.
      saved = null;
      settled = true;
    }
    LoadedBlockLists newest = loaded;
    // This may be the last copy, and other users of the plane evict entries from the shared cache.
    newest.entries().values().forEach(reconciler::remember);
    reconciler.repairRedis(inRedis, newest.catalogue());
    if (inMongo != null) {
      reconciler.repairMongo(inMongo, newest.catalogue());
    }
    if (mongoFailure != null && MongoBlockListLog.matters(mongoFailure, enforced().catalogue())) {
      throw mongoFailure;
    }
    RulesException failure = newest.failure();
    if (failure != null) {
      throw failure;
    }
  }

  /** Also tries again to read a list that could not be read before. */
  private synchronized void useIfNewer(BlockListCatalogue catalogue) {
    BlockListCatalogue held = loaded.catalogue();
    if (catalogue.supersedes(held) || (loaded.failure() != null && !held.supersedes(catalogue))) {
      loaded = reconciler.load(catalogue, enforced());
      if (!enforced().catalogue().supersedes(catalogue) || !log.isConfigured()) {
        saved = null;
      }
    }
  }
}
