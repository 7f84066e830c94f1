package dev.ratectl.rules.revision;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.annotations.ApiStatus;

/**
 * The revision that one enforcer uses. After any failure, it keeps the last one that it loaded.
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

  LiveRules(MongoRevisionLog log, RedisRevisionStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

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
    if (publishIfBehind(newest).equals(RevisionStamp.of(newest))
        && !newest.equals(before.revision())) {
      current.compareAndSet(before, new InForce(newest));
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
  }
}
