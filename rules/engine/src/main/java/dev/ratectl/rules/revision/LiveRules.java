package dev.ratectl.rules.revision;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** The revision that one enforcer uses. Whatever fails, it keeps the last one that it had. */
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

  /** False while it has heard from neither store, and so holds the default rule set. */
  public boolean isLoaded() {
    return !Objects.equals(inForce().matcher(), beforeLoading.matcher());
  }

  /** Whether Redis, when last polled, held what is in force here. */
  public boolean isPublished() {
    return seen.equals(Optional.of(Stamp.of(inForce().revision())));
  }

  /** Takes a newer revision from Redis, and says whether Redis has changed. One thread calls it. */
  public boolean poll() {
    Optional<Stamp> stamp = copy.stamp();
    if (stamp.equals(seen)) {
      return false;
    }
    Optional<StoredRevision> stored = copy.read();
    // Noted before parsing, so that a copy which cannot be read is not fetched again and again.
    seen = stored.map(found -> new Stamp(found.number(), found.time()));
    stored.ifPresent(found -> offer(found.read(PublishedCopy.STORE)));
    return true;
  }

  /** Takes a newer revision from MongoDB, and publishes to a Redis that is empty or behind. */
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
    // Both stores agree on an older revision after a restore. Then that one is the truth.
    if (publishIfBehind(newest).equals(Stamp.of(newest)) && !newest.equals(before.revision())) {
      held.compareAndSet(before, new InForce(newest));
    }
  }

  /** Returns what Redis holds afterwards. */
  private Stamp publishIfBehind(Revision revision) {
    Optional<Stamp> published = copy.stamp();
    if (published.isPresent() && published.get().number() >= revision.number()) {
      return published.get();
    }
    copy.publish(StoredRevision.of(revision));
    return Stamp.of(revision);
  }

  /** A Redis that restarts from an old snapshot must not take the rules back with it. */
  private synchronized void offer(Revision revision) {
    if (!isLoaded() || Stamp.of(revision).supersedes(Stamp.of(inForce().revision()))) {
      held.set(new InForce(revision));
    }
  }
}
