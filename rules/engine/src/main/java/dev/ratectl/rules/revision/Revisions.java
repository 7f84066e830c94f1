package dev.ratectl.rules.revision;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisClock;
import dev.ratectl.rules.redis.RedisLink;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/** Reads and changes the rule set of a namespace. */
public final class Revisions {
  private final MongoRevisionLog log;
  private final RedisRevisionStore redisStore;
  private final RedisClock clock;
  private final Runnable afterApply;

  /**
   * {@code afterApply} runs further repairs after a plan is applied, and must not throw.
   *
   * @deprecated It takes internal types. Use {@code Web2Plane.revisions()}.
   */
  @Deprecated(since = "1.1.0")
  public Revisions(MongoLink mongo, RedisLink redis, String namespace, Runnable afterApply) {
    this.log = new MongoRevisionLog(mongo, namespace);
    Keys keys = new Keys(namespace);
    this.redisStore = new RedisRevisionStore(redis, keys);
    this.clock = new RedisClock(redis, keys.rules());
    this.afterApply = afterApply;
  }

  /** Returns the newest revision. It needs only MongoDB. */
  public Revision current() {
    return history(1).stream().findFirst().orElse(Revision.NONE);
  }

  public Revision get(long number) {
    return log.find(number)
        .map(stored -> stored.parse(MongoRevisionLog.STORE_NAME))
        .orElseThrow(
            () ->
                new RulesException(
                    RulesException.Kind.BAD_INPUT,
                    "no_such_revision",
                    "There is no revision " + number + ". See `rules history`.",
                    null));
  }

  /** Returns up to the given number of revisions, newest first. */
  public List<Revision> history(int limit) {
    return history(Long.MAX_VALUE, limit);
  }

  /** Returns up to the given number of revisions with numbers below {@code below}, newest first. */
  public List<Revision> history(long below, int limit) {
    return limit < 1
        ? List.of()
        : log.findBelow(below, limit).stream()
            .map(stored -> stored.parse(MongoRevisionLog.STORE_NAME))
            .toList();
  }

  /** Returns a reader of what each revision changed. It does no I/O. */
  @ApiStatus.Internal
  public RevisionHistory changes() {
    return new RevisionHistory(log, redisStore);
  }

  /** Returns the revision that enforcers use. It needs MongoDB only when Redis is empty. */
  public Revision published() {
    return redisStore
        .read()
        .map(stored -> stored.parse(RedisRevisionStore.STORE_NAME))
        .orElseGet(this::current);
  }

  /**
   * Returns whether a revision has been published, from one small read of Redis.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public boolean isAnyPublished() {
    return redisStore.stamp().filter(stamp -> stamp.number() > Revision.NONE.number()).isPresent();
  }

  /** Like {@link #published}, but also republishes the newest revision if Redis is empty. */
  public Revision restore() {
    Optional<StoredRevision> inRedis = redisStore.read();
    if (inRedis.isPresent()) {
      return inRedis.get().parse(RedisRevisionStore.STORE_NAME);
    }
    Revision newest = current();
    redisStore.publish(StoredRevision.of(newest));
    return newest;
  }

  public Drift drift() {
    // Read Redis first. Otherwise a change between the two reads would make Redis appear ahead.
    StoredRevision published = redisStore.read().orElse(null);
    return Drift.between(newestStored().orElse(null), published);
  }

  /** Plans to make both stores equal to the target. */
  public Plan plan(RuleSet target, OptionalLong ifRevision) {
    return planEdit(unused -> target, ifRevision);
  }

  /** Plans a new revision with the rules of an old one. */
  public Plan planRollback(long number, OptionalLong ifRevision) {
    return plan(get(number).rules(), ifRevision);
  }

  /**
   * Plans a change to the newest rules. If {@code ifRevision} is set, they must be at that
   * revision.
   */
  public Plan planEdit(UnaryOperator<RuleSet> edit, OptionalLong ifRevision) {
    StoredRevision published = readBeforeChange(redisStore::read).orElse(null);
    refreshClock();
    StoredRevision stored = readBeforeChange(this::newestStored).orElse(null);
    Revision base = stored == null ? Revision.NONE : stored.parse(MongoRevisionLog.STORE_NAME);
    if (ifRevision.isPresent() && ifRevision.getAsLong() != base.number()) {
      throw conflict(
          "The rules are at revision " + base.number() + ", not " + ifRevision.getAsLong() + ".");
    }
    RuleSet target = edit.apply(base.rules());
    return new Plan(
        base, target, RuleSetDiff.between(base.rules(), target), Drift.between(stored, published));
  }

  /**
   * Commits and publishes the plan, and returns the revision. It fails if another writer has
   * committed since the plan was made. A revision that is committed but not published is a failure
   * of the kind {@code UNKNOWN}, because it takes effect later.
   */
  public Revision apply(Plan plan, String author, @Nullable String reason) {
    if (!clock.isMeasured()) {
      refreshClock();
    }
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    Revision revision =
        plan.commits()
            ? new Revision(plan.revision(), plan.target(), author, now, reason)
            : plan.base();
    StoredRevision stored = StoredRevision.of(revision);
    if (plan.commits()) {
      commit(stored, plan.base());
    }
    publish(stored, plan);
    afterApply.run();
    return revision;
  }

  /**
   * Returns a view that tracks the published revision, for an enforcer.
   *
   * @deprecated It returns an internal type. Use {@code Enforcer.revision()}.
   */
  @Deprecated(since = "1.1.0")
  public LiveRules follow() {
    return new LiveRules(log, redisStore);
  }

  private void commit(StoredRevision revision, Revision base) {
    // The unique id stops a concurrent writer only if both choose the same number. They may not
    // when a plan skips numbers, so check the newest revision too.
    long highest = readBeforeChange(log::highestNumber);
    if (highest == base.number()) {
      if (insert(revision)) {
        return;
      }
      if (readBeforeChange(log::highestNumber) < revision.number()) {
        throw RulesException.failed(
            "refused",
            "MongoDB takes this namespace for another one, because the default collation of"
                + " ratectl_revisions ignores how their names differ. Nothing changed. Use another"
                + " namespace, or create the collection without a collation.");
      }
    } else if (highest > readBeforeChange(log::newestStamp).number()) {
      throw RulesException.failed(
          "revision_conflict",
          ("Revision %s is waiting for a majority of MongoDB's replica set, and may still be"
                  + " committed. Nothing changed. Check the members and `rules history`, then try"
                  + " again.")
              .formatted(highest));
    }
    throw conflict("Someone else changed the rules after revision " + base.number() + ".");
  }

  private boolean insert(StoredRevision revision) {
    try {
      return log.insert(revision);
    } catch (RulesException e) {
      String outcome =
          e.kind() == RulesException.Kind.UNKNOWN
              ? ("Revision %s may have been committed, and running gateways would then enforce it."
                      + " Look for it in `rules history`, and repeat the change only if it is not"
                      + " there.")
                  .formatted(revision.number())
              : "Nothing changed.";
      throw e.and(outcome);
    }
  }

  private void publish(StoredRevision revision, Plan plan) {
    try {
      redisStore.publish(revision);
    } catch (RulesException e) {
      if (!plan.changesAnything()) {
        throw RulesException.failed(e.code(), e.getMessage() + " The rules needed no change.");
      }
      String state = e.kind() == RulesException.Kind.UNKNOWN ? "may not be" : "is not";
      throw new RulesException(
          RulesException.Kind.UNKNOWN,
          "not_published",
          ("Revision %1$s is in MongoDB, but %2$s in Redis. %3$s Do not repeat the change: running"
                  + " gateways load it from MongoDB within 5s, and publish it when Redis takes"
                  + " writes. Check with `status`. To publish it yourself, run `rules rollback"
                  + " %1$s --if-revision %1$s`.")
              .formatted(revision.number(), state, e.getMessage()),
          e);
    }
  }

  /** Enforcers compare the times of revisions, so all of them must come from one clock. */
  private void refreshClock() {
    try {
      clock.refresh();
    } catch (RulesException e) {
      throw e.and("Nothing changed.");
    }
  }

  private Optional<StoredRevision> newestStored() {
    return log.findBelow(Long.MAX_VALUE, 1).stream().findFirst();
  }

  private static <T> T readBeforeChange(Supplier<T> read) {
    try {
      return read.get();
    } catch (RulesException e) {
      throw e.kind() == RulesException.Kind.FAILED ? e.and("Nothing changed.") : e;
    }
  }

  private static RulesException conflict(String what) {
    return RulesException.failed(
        "revision_conflict", what + " Nothing changed. Review `rules history`, then try again.");
  }
}
