package dev.ratectl.rules.revision;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** The revision that one enforcer uses. After any failure, it keeps the last one that it loaded. */
public final class LiveRules {

  private final RevisionLog log;
  private final PublishedCopy copy;
  private final InForce beforeLoading = new InForce(Revision.NONE);
  private final AtomicReference<InForce> held = new AtomicReference<>(beforeLoading);
  private volatile Optional<Stamp> seen = Optional.empty();

  LiveRules(RevisionLog log, PublishedCopy copy) {
    this.log = log;
    this.copy = copy;
  }

  public InForce inForce() {
    return requireNonNull(held.get());
  }

  /**
   * Returns false until either store has provided rules. Until then, it has the default rule set.
   */
  public boolean isLoaded() {
    return !Objects.equals(inForce().matcher(), beforeLoading.matcher());
  }

  /** Returns whether, at the last poll, Redis had the revision that is in effect here. */
  public boolean isPublished() {
    return seen.equals(Optional.of(Stamp.of(inForce().revision())));
  }

  /**
   * Loads a newer revision from Redis, and returns whether Redis has changed. Only one thread may
   * call it.
   */
  public boolean poll() {
    Optional<Stamp> stamp = copy.stamp();
    if (stamp.equals(seen)) {
      return false;
    }
    Optional<StoredRevision> stored = copy.read();
    // Record it before parsing, so that an unreadable copy is not fetched again on every poll.
    seen = stored.map(found -> new Stamp(found.number(), found.time()));
    stored.ifPresent(found -> offer(found.read(PublishedCopy.STORE)));
    return true;
  }

  /** Loads a newer revision from MongoDB, and publishes to Redis if that is empty or behind. */
  public void repair() {
    InForce before = inForce();
    Revision newest = before.revision();
    try {
      Stamp truth = log.isSet() ? log.newestStamp() : Stamp.of(newest);
      if (truth.number() > 0 && !truth.equals(Stamp.of(newest))) {
        newest = log.find(truth.number()).orElseThrow().read(RevisionLog.STORE);
      }
    } catch (RulesException mongoIsAway) {
      if (isLoaded()) {
        publishIfBehind(newest);
      }
      throw mongoIsAway;
    }
    if (!log.isSet() && !isLoaded()) {
      return;
    }
    offer(newest);
    // After a restore from backup, both stores may agree on an older revision. Then use that one.
    if (publishIfBehind(newest).equals(Stamp.of(newest)) && !newest.equals(before.revision())) {
      held.compareAndSet(before, new InForce(newest));
    }
  }

  /** Returns the stamp of the revision that Redis has afterwards. */
  private Stamp publishIfBehind(Revision revision) {
    Optional<Stamp> published = copy.stamp();
    if (published.isPresent() && published.get().number() >= revision.number()) {
      return published.get();
    }
    copy.publish(StoredRevision.of(revision));
    return Stamp.of(revision);
  }

  /**
   * Ignores older revisions, so that a Redis restart from an old snapshot does not revert the
   * rules.
   */
  private synchronized void offer(Revision revision) {
    if (!isLoaded() || Stamp.of(revision).supersedes(Stamp.of(inForce().revision()))) {
      held.set(new InForce(revision));
    }
  }
}
