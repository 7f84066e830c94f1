package dev.ratectl.rules.enforce;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.counter.DeadlineTimer;
import dev.ratectl.rules.counter.DecisionWaiter;
import dev.ratectl.rules.counter.FailureStreak;
import dev.ratectl.rules.counter.RecentScriptErrors;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.counter.ScriptErrors;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.revision.LiveRules;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.saved.StateKeeper;
import dev.ratectl.rules.saved.StateLocation;
import dev.ratectl.rules.stats.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Decides requests for a server. It is thread-safe. Rules, incidents and block lists are held in
 * memory and refreshed in the background, so a decision takes at most one round trip to Redis. Only
 * layers on a cluster take more.
 */
@SuppressWarnings("deprecation") // The engine's wiring is deprecated only for applications.
public final class Enforcer implements AutoCloseable {
  private static final Duration FLUSH_INTERVAL = Duration.ofMillis(500);
  private static final Duration FLUSH_TIMEOUT = Duration.ofSeconds(2);

  /**
   * The current state of an enforcer.
   *
   * @param ready false until there are rules, from either store or from saved state
   * @param problem the last failure of a background task, until that task succeeds again
   * @param savedAt when the saved state was saved, while any of it is deciding; otherwise null
   * @param whenUnloaded what decides while {@code ready} is false
   */
  public record Status(
      boolean ready,
      long revision,
      boolean paused,
      boolean redisReachable,
      @Nullable String problem,
      @Nullable Instant savedAt,
      WhenUnloaded whenUnloaded) {
    public Status(
        boolean ready,
        long revision,
        boolean paused,
        boolean redisReachable,
        @Nullable String problem) {
      this(ready, revision, paused, redisReachable, problem, null, WhenUnloaded.FALLBACK);
    }
  }

  private final LiveRules rules;
  private final LiveIncidents incidents;
  private final BlockListTasks lists;
  private final IncidentState blocks;
  private final WhenUnloaded whenUnloaded;
  private final @Nullable StateSavingTask saving;
  private final ScriptErrors scriptErrors = new ScriptErrors();
  private final FaultTolerantCounters counters;
  private final StoreFollower follower;
  private final DecisionPipeline blockingPipeline;
  private final DecisionPipeline asyncPipeline;
  private final PeriodicTask flushTask;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable UnaryOperator<Request> observer;

  private Enforcer(
      Stores stores,
      Duration decisionTimeout,
      @Nullable StateLocation savedState,
      WhenUnloaded whenUnloaded) {
    this.whenUnloaded = whenUnloaded;
    rules = stores.revisions().follow();
    incidents = stores.incidents().follow();
    lists = new BlockListTasks(stores.blockLists().follow(), savedState);
    blocks = incidents.state().with(lists::enforced);
    RedisLimiter limiter = new RedisLimiter(stores.redis(), stores.keys(), decisionTimeout);
    counters = new FaultTolerantCounters(limiter, scriptErrors);
    follower = new StoreFollower(stores, rules, incidents, limiter, counters, lists::wake);
    saving =
        savedState == null
            ? null
            : new StateSavingTask(new StateKeeper(savedState, rules, incidents), follower.tasks());
    Tally tally = stores.statistics().tally();
    blockingPipeline = pipeline(DecisionWaiter.blocking(decisionTimeout), tally);
    asyncPipeline = pipeline(new DeadlineTimer(decisionTimeout), tally);
    RecentScriptErrors recentErrors = new RecentScriptErrors(stores.redis(), stores.keys());
    flushTask =
        new PeriodicTask(
            "flush",
            FLUSH_INTERVAL,
            () -> {
              recentErrors.publish(scriptErrors);
              if (closed.get()) {
                tally.flush(FLUSH_TIMEOUT);
              } else {
                tally.flushWhatIsDue(FLUSH_TIMEOUT);
              }
            });
  }

  /**
   * Loads the rules and incidents, and starts the background tasks. It fails on an invalid URI, but
   * not on an unreachable store.
   *
   * @deprecated It takes an internal type. Use {@code Web2Plane.startEnforcer()}.
   */
  @Deprecated(since = "1.1.0")
  @SuppressWarnings("InlineMeSuggester") // The method that it calls is internal.
  public static Enforcer start(Stores stores, Duration decisionTimeout) {
    return start(stores, decisionTimeout, null, WhenUnloaded.FALLBACK);
  }

  /**
   * Starts an enforcer, which keeps its state on disk if it is given a location.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public static Enforcer start(
      Stores stores,
      Duration decisionTimeout,
      @Nullable StateLocation savedState,
      WhenUnloaded whenUnloaded) {
    Enforcer enforcer = new Enforcer(stores, decisionTimeout, savedState, whenUnloaded);
    enforcer.startTasks();
    return enforcer;
  }

  /** Decides a request with a cost of 1 or more. It never throws because a store has failed. */
  public Decision decide(Request request, long cost) {
    return blockingPipeline.decide(observed(request), cost, blocks, rules::enforced);
  }

  /**
   * Decides a request as {@link #decide} does, but never blocks. The stage completes when Redis
   * answers or the decision timeout ends. It fails on a cost below 1, but never because a store has
   * failed.
   *
   * <p>The stage may already be complete. Otherwise it completes on a thread that other decisions
   * need, so <b>a callback must not block</b>: give slow work to an executor, as with {@link
   * CompletionStage#thenApplyAsync(java.util.function.Function, java.util.concurrent.Executor)}.
   *
   * <p>At most 10,000 requests wait for Redis at once. For further ones, {@code on_failure} decides
   * immediately. Cancelling the stage does not cancel the decision, which still spends its quota.
   */
  public CompletionStage<Decision> decideAsync(Request request, long cost) {
    try {
      // A caller who cancels the copy cannot stop the decision from being counted.
      return asyncPipeline.start(observed(request), cost, blocks, rules::enforced).copy();
    } catch (RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /**
   * Passes each request through the observer before it is decided, until it is replaced by null.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public void observeRequests(@Nullable UnaryOperator<Request> observer) {
    this.observer = observer;
  }

  /** Returns the revision that this enforcer is using. It does no I/O. */
  public Revision revision() {
    return rules.enforced().revision();
  }

  /** Returns the current status. It does no I/O. */
  public Status status() {
    Instant savedAt = saving == null ? null : saving.savedAtIfInUse();
    return new Status(
        rules.hasRules(),
        revision().number(),
        incidents.state().pause().isPresent(),
        follower.isRedisReachable(),
        Stream.of(follower.tasks(), List.of(flushTask), lists.tasks())
            .flatMap(List::stream)
            .map(PeriodicTask::lastFailure)
            .filter(Objects::nonNull)
            .map(failure -> requireNonNullElse(failure.getMessage(), failure.toString()))
            .findFirst()
            .orElse(null),
        savedAt == null ? lists.savedAtIfInUse() : savedAt,
        whenUnloaded);
  }

  /**
   * Returns the pause and the blocks that this enforcer is using. Its look-ups cover the block
   * lists too. It does no I/O.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public IncidentState incidents() {
    return blocks;
  }

  /**
   * Returns the errors that Redis has replied with in place of verdicts. It does no I/O.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public ScriptErrors scriptErrors() {
    return scriptErrors;
  }

  /**
   * Returns the cause if Redis is reachable, and yet every decision fails. It does no I/O.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public Optional<FailureStreak.Cause> failingDecisions() {
    return follower.isRedisReachable()
        ? counters.failures().cause(System.nanoTime())
        : Optional.empty();
  }

  /**
   * Returns whether {@link #close} has been called.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public boolean isClosed() {
    return closed.get();
  }

  /**
   * Stops the background tasks and the subscription, saves the state if it is kept on disk, and
   * flushes the remaining statistics to Redis.
   */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      // Closing usually follows Ctrl-C, and the interrupt must not prevent the final flush.
      boolean interrupted = Thread.interrupted();
      follower.stop();
      if (saving != null) {
        saving.stop();
      }
      lists.stop();
      flushTask.stop(FLUSH_TIMEOUT);
      flushTask.runOnce();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void startTasks() {
    try {
      if (saving != null) {
        saving.load();
      }
      follower.load();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    follower.start();
    flushTask.start();
    lists.start(follower.isRedisReachable());
    incidents.awaitFirstRepair();
    lists.awaitFirstRepair();
    if (saving != null) {
      saving.start();
    }
  }

  private Request observed(Request request) {
    UnaryOperator<Request> observing = observer;
    return observing == null ? request : observing.apply(request);
  }

  private DecisionPipeline pipeline(DecisionWaiter waiter, Tally tally) {
    return new DecisionPipeline(
        (layers, shadows, cost) -> count(layers, shadows, cost, waiter), tally);
  }

  private CompletableFuture<Decision> count(
      List<Charge> layers, List<Charge> shadows, long cost, DecisionWaiter waiter) {
    if (whenUnloaded == WhenUnloaded.FALLBACK || rules.hasRules()) {
      return counters.decide(layers, shadows, cost, waiter);
    }
    // Without rules, the only charge is the fallback's.
    return CompletableFuture.completedFuture(
        FaultTolerantCounters.uncounted(layers.get(0), whenUnloaded == WhenUnloaded.ALLOW));
  }
}
