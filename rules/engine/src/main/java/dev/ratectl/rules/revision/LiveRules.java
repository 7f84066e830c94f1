package dev.ratectl.rules.revision;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The revision that one enforcer uses. After any failure, it keeps the last one that it loaded.
 *
 * <p>A revision from saved state is enforced until a store has it or a newer one, or until every
 * store has answered without it. It is kept apart from the loaded one, which may be published.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class LiveRules {

  private final MongoRevisionLog log;
  private final RedisRevisionStore redisStore;
  private final InForce beforeLoading = new InForce(Revision.NONE);
  private final AtomicReference<InForce> current = new AtomicReference<>(beforeLoading);
  private volatile Optional<RevisionStamp> lastSeenStamp = Optional.empty();
  private volatile @Nullable InForce saved;

  LiveRules(MongoRevisionLog log, RedisRevisionStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

  /** Enforces a saved revision, without ever writing it to a store. Call it before any poll. */
  public void startFrom(Revision revision) {
    saved = new InForce(revision);
  }

  public boolean usesSaved() {
    return saved != null;
  }

  /** Returns whether there are rules, from a store or from saved state. */
  public boolean hasRules() {
    return usesSaved() || isLoaded();
  }

  /** Returns the revision that decides requests. */
  public InForce enforced() {
    InForce fromDisk = saved;
    return fromDisk == null ? inForce() : fromDisk;
  }

  /** Returns the revision that was loaded from the stores. */
  public InForce inForce() {
    return requireNonNull(current.get());
  }

  /**
   * Returns false until either store has provided rules. Until then, it has the default rule set.
   */
  public boolean isLoaded() {
    return !Objects.equals(inForce().matcher(), beforeLoading.matcher());
  }

  /** Returns whether, at the last poll, Redis had the revision that is in effect here. */
  public boolean isPublished() {
    return lastSeenStamp.equals(Optional.of(RevisionStamp.of(inForce().revision())));
  }

  /**
   * Loads a newer revision from Redis, and returns whether Redis has changed. Only one thread may
   * call it.
   */
  public boolean poll() {
    Optional<RevisionStamp> stamp = redisStore.stamp();
    if (stamp.equals(lastSeenStamp)) {
      return false;
    }
    Optional<StoredRevision> stored = redisStore.read();
    // Record it before parsing, so that an unreadable copy is not fetched again on every poll.
    lastSeenStamp = stored.map(found -> new RevisionStamp(found.number(), found.time()));
    stored.ifPresent(found -> useIfNewer(found.parse(RedisRevisionStore.STORE_NAME)));
    return true;
  }

  /** Loads a newer revision from MongoDB, and publishes to Redis if that is empty or behind. */
  public void repair() {
    InForce before = inForce();
    Revision newest = before.revision();
    try {
      RevisionStamp newestInMongo =
          log.isConfigured() ? log.newestStamp() : RevisionStamp.of(newest);
      if (newestInMongo.number() > 0 && !newestInMongo.equals(RevisionStamp.of(newest))) {
        newest = log.find(newestInMongo.number()).orElseThrow().parse(MongoRevisionLog.STORE_NAME);
      }
    } catch (RulesException mongoFailure) {
      if (isLoaded()) {
        publishIfBehind(newest);
      }
      throw mongoFailure;
    }
    if (!log.isConfigured() && !isLoaded()) {
      return;
    }
    useIfNewer(newest);
    // After a restore from backup, both stores may agree on an older revision. Then use that one.
    RevisionStamp published = publishIfBehind(newest);
    if (published.equals(RevisionStamp.of(newest)) && !newest.equals(before.revision())) {
      current.compareAndSet(before, new InForce(newest));
    }
    if (published.equals(RevisionStamp.of(inForce().revision()))) {
      // Every store has answered, so a saved revision that none of them has was removed on purpose.
      saved = null;
    }
  }

  /** Returns the stamp of the revision that Redis has afterwards. */
  private RevisionStamp publishIfBehind(Revision revision) {
    Optional<RevisionStamp> published = redisStore.stamp();
    if (published.isPresent() && published.get().number() >= revision.number()) {
      return published.get();
    }
    redisStore.publish(StoredRevision.of(revision));
    return RevisionStamp.of(revision);
  }

  /**
   * Ignores older revisions, so that a Redis restart from an old snapshot does not revert the
   * rules.
   */
  private synchronized void useIfNewer(Revision revision) {
    if (!isLoaded()
        || RevisionStamp.of(revision).supersedes(RevisionStamp.of(inForce().revision()))) {
      current.set(new InForce(revision));
    }
    RevisionStamp loaded = RevisionStamp.of(inForce().revision());
    RevisionStamp enforced = RevisionStamp.of(enforced().revision());
    if (loaded.equals(enforced) || loaded.supersedes(enforced) || !log.isConfigured()) {
      saved = null;
    }
  }
}
