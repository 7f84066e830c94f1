package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.BlockLists.Applied;
import dev.ratectl.rules.redis.RedisClock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Commits a change to MongoDB, and then publishes it to Redis. While MongoDB is unreachable, a
 * removal goes to Redis alone, because a bad list may be denying every customer.
 */
final class BlockListWriter {
  private static final int MAX_ATTEMPTS = 20;
  private static final String NOT_DURABLE =
      "This is in effect but not yet durable: it is only in Redis. When MongoDB is available again, a running gateway or `caller check` saves it there. Check then with `caller blocked`. ";

  private final MongoBlockListLog log;
  private final RedisBlockListStore redisStore;
  private final BlockListReconciler reconciler;
  private final RedisClock clock;

  BlockListWriter(
      MongoBlockListLog log,
      RedisBlockListStore redisStore,
      BlockListReconciler reconciler,
      RedisClock clock) {
    this.log = log;
    this.redisStore = redisStore;
    this.reconciler = reconciler;
    this.clock = clock;
  }

  List<BlockListChange> plan(BlockListAction action) {
    BlockListCatalogue newest = newestInRedis();
    try {
      newest = newestInMongo(action).catalogue().orNewer(newest);
    } catch (RulesException e) {
      requireThatRedisIsEnough(action, e);
    }
    return edit(action, newest, "", null).changes();
  }

  Applied apply(BlockListAction action, String author, @Nullable String reason) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      Optional<Applied> applied = tryToApply(action, author, reason);
      if (applied.isPresent()) {
        return applied.get();
      }
    }
    throw RulesException.failed(
        "revision_conflict",
        "Others kept changing the block lists, or a change is waiting for a majority of MongoDB's replica set. Nothing changed. Try again.");
  }

  /** Returns empty if another writer was first. */
  private Optional<Applied> tryToApply(
      BlockListAction action, String author, @Nullable String reason) {
    // Read Redis first. Otherwise a change between the two reads would make Redis appear ahead.
    BlockListCatalogue inRedis = newestInRedis();
    MongoBlockListLog.Committed inMongo;
    try {
      inMongo = newestInMongo(action);
    } catch (RulesException e) {
      requireThatRedisIsEnough(action, e);
      return applyInRedis(edit(action, inRedis, author, reason), inRedis, e);
    }
    BlockListEdit edit = edit(action, inMongo.catalogue().orNewer(inRedis), author, reason);
    BlockListCatalogue next = edit.resultAfter(inMongo.catalogue());
    beforeChange(() -> storeEntries(edit, next, inRedis.supersedes(inMongo.catalogue())));
    if (next.supersedes(inMongo.catalogue()) && !commit(inMongo, next)) {
      return Optional.empty();
    }
    publish(next, !edit.changes().isEmpty());
    return Optional.of(new Applied(edit.changes(), null));
  }

  private Optional<Applied> applyInRedis(
      BlockListEdit edit, BlockListCatalogue base, RulesException mongoFailure) {
    if (edit.changes().isEmpty()) {
      throw mongoFailure.and(
          "Nothing changed. Redis has nothing of this to remove, but MongoDB may.");
    }
    edit.written().values().forEach(reconciler::remember);
    try {
      return redisStore.publish(edit.resultWithoutMongo(), reconciler::entries, base::equals)
          ? Optional.of(new Applied(edit.changes(), NOT_DURABLE + mongoFailure.getMessage()))
          : Optional.empty();
    } catch (RulesException e) {
      throw e.and(
          e.kind() == RulesException.Kind.UNKNOWN
              ? "It may have taken effect: check with `caller blocked`. Repeating it is safe."
              : "Nothing changed.");
    }
  }

  private MongoBlockListLog.Committed newestInMongo(BlockListAction action) {
    return action.onlyRemoves() ? log.attemptNewest() : log.newest();
  }

  private static void requireThatRedisIsEnough(
      BlockListAction action, RulesException mongoFailure) {
    if (!mongoFailure.code().equals("unreachable")) {
      throw mongoFailure.and("Nothing changed.");
    }
    if (!action.onlyRemoves()) {
      throw mongoFailure.and("Nothing changed. " + action.mongoAdvice());
    }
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
  private void storeEntries(BlockListEdit edit, BlockListCatalogue next, boolean mongoIsBehind) {
    edit.written().forEach(redisStore::upload);
    edit.written().values().forEach(reconciler::remember);
    for (BlockList list : next.lists()) {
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
