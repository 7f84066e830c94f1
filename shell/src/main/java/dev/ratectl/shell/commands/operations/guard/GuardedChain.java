package dev.ratectl.shell.commands.operations.guard;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.traffic.AllowedRequest;
import dev.ratectl.chain.traffic.TrafficFollower;
import dev.ratectl.chain.traffic.TrafficUpdate;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The chain plane. Its reads never go back in time, so a node that lags raises no false alarm. */
final class GuardedChain implements GuardedPlane {
  static final String ID = "chain";

  /**
   * With a backlog, the count is compared with the threshold about this often. Each comparison
   * takes about five round trips, during which no transaction is fetched.
   */
  private static final Duration POLL_BUDGET = Duration.ofSeconds(2);

  private static final Duration MIN_REPORTED_LAG = Duration.ofSeconds(3);
  private static final Duration STALLED_AFTER = Duration.ofSeconds(15);

  private static final String SKIPPED =
      "The guard has skipped transactions that it could not read in time, so it may have missed a"
          + " flood on the chain plane. Look with `top`, and give a faster node with --url.";

  private final GuardSettings settings;
  private final Rpc reading;
  private final Rpc sending;
  private final RateLimiter limiter;
  private final Admin admin;

  /** Null in a dry run. */
  private final @Nullable PauseKeys keys;

  private @Nullable TrafficFollower follower;
  private @Nullable GlobalConfig known;

  /** It is kept until the state has been read too, so that a failure of that loses no request. */
  private @Nullable TrafficUpdate unreported;

  /** Requests up to this slot came before a pause, since none is allowed during one. */
  private long pausedAtSlot;

  /** Every pause and resume up to this slot has been reported. */
  private long reportedSlot;

  private long newestSlot;
  private long newestSlotSeenAt;

  GuardedChain(Invocation call, GuardSettings settings) {
    this.settings = settings;
    ChainConnection chain = ChainConnection.of(call);
    Commitment commitment = chain.rpc().commitment().settled();
    var program = chain.programId();
    keys = settings.dryRun() ? null : PauseKeys.of(chain);
    if (keys != null) {
      var unused = Draft.checkMemo(settings.reasonFor(Long.MAX_VALUE));
    }
    chain.restartTimeout();
    chain.announceTarget();
    var endpoints = ResolvedTarget.of(call).endpoints();
    Cluster cluster = chain.rpc().cluster();
    var pacing = chain.rpc().pacing();
    reading = Rpc.withOperationTimeout(endpoints, cluster, commitment, call.timeout(), pacing);
    sending = Rpc.withOperationTimeout(endpoints, cluster, commitment, call.sendTimeout(), pacing);
    OptionalInt price =
        call.find(ChainConnection.COMPUTE_UNIT_PRICE).stream().mapToInt(Long::intValue).findFirst();
    limiter = new RateLimiter(new Sender(reading, price), program);
    admin = new Admin(new RateLimiter(new Sender(sending, price), program));
  }

  @Override
  public String id() {
    return ID;
  }

  @Override
  public String name() {
    return "the chain plane";
  }

  @Override
  public boolean start() {
    if (keys != null) {
      keys.checkCanSign(planPause(keys).drafts().get(0));
    }
    follower = TrafficFollower.start(reading, limiter.deployment(), GuardSettings.MAX_BACKLOG_AGE);
    known = limiter.config();
    newestSlot = reading.newestSlot();
    newestSlotSeenAt = System.nanoTime();
    return known.paused();
  }

  @Override
  public void checkCanPause() {
    PauseKeys signers = requireNonNull(keys);
    // This has the short timeout of a read, because nothing is counted in the meantime.
    var unused =
        reading.inOneOperation(
            () -> {
              signers.checkRole(limiter.config());
              return new Admin(limiter).simulate(planPause(signers));
            });
    signers.checkAvailable();
  }

  @Override
  public Reading poll() {
    String blindSpot = null;
    try {
      if (unreported == null) {
        unreported = requireNonNull(follower).poll(POLL_BUDGET);
      }
    } catch (ChainException e) {
      // A node that cannot list transactions may still show a pause or a stolen role.
      blindSpot = settings.explain(e);
    }
    Instant now = Instant.ofEpochSecond(limiter.now() + 1);
    GlobalConfig config = limiter.config();
    TrafficUpdate update = unreported == null ? TrafficUpdate.NONE : unreported;
    unreported = null;

    GlobalConfig before = requireNonNull(known);
    known = config;
    long pausedBefore = pausedAtSlot;
    List<GuardEvent> changes = new ArrayList<>(followPause(before, config, update));
    boolean restarted = !changes.isEmpty() || pausedAtSlot > pausedBefore;
    changes.addAll(ConfigChanges.roles(before, config));
    if (update.backlog().skipped()) {
      changes.add(GuardEvent.of(GuardEvent.Kind.SKIPPED, ID, SKIPPED));
    }
    return new Reading(
        now,
        update.requests().stream()
            .filter(request -> request.slot() > pausedAtSlot)
            .map(GuardedChain::batchOf)
            .toList(),
        0,
        config.paused(),
        restarted,
        changes,
        new Coverage(
            blindSpot == null ? blindSpot(update) : blindSpot,
            lag(update.backlog()),
            update.backlog().outOfTime()));
  }

  @Override
  public Pause pause(String reason) {
    Applied applied = admin.pause(requireNonNull(keys).actor(reason));
    // From here on, a node that has not seen the pause would seem to show a resume.
    reading.observe(sending.newestSlot());
    pausedAtSlot = Math.max(pausedAtSlot, sending.newestSlot());
    if (applied.changed()) {
      known = requireNonNull(known).withPaused(true);
      reportedSlot = Math.max(reportedSlot, sending.newestSlot());
    }
    return new Pause(applied.changed(), applied.signatures().get(0).toString(), null);
  }

  private Plan planPause(PauseKeys signers) {
    Actor actor = signers.actor(settings.reasonFor(Long.MAX_VALUE));
    return new Admin(limiter).plan(List.of(new Action.SetPaused(true)), actor);
  }

  /** GlobalConfig shows the state. Only the transactions show a change that was undone again. */
  private List<GuardEvent> followPause(
      GlobalConfig before, GlobalConfig after, TrafficUpdate update) {
    boolean paused = after.paused();
    pausedAtSlot = Math.max(pausedAtSlot, update.lastPauseSlot());
    if (paused != before.paused()) {
      reportedSlot = reading.newestSlot();
      pausedAtSlot = paused ? reportedSlot : pausedAtSlot;
      return List.of(ConfigChanges.pause(paused));
    }
    if ((paused ? update.lastResumeSlot() : update.lastPauseSlot()) > reportedSlot) {
      reportedSlot = reading.newestSlot();
      return List.of(ConfigChanges.pause(!paused), ConfigChanges.pause(paused));
    }
    return List.of();
  }

  /** A block's time is rounded down to a whole second. */
  private static RequestWindow.Batch batchOf(AllowedRequest request) {
    return new RequestWindow.Batch(request.time(), request.time().plusSeconds(1), 1);
  }

  private @Nullable String blindSpot(TrafficUpdate update) {
    if (reading.newestSlot() > newestSlot) {
      newestSlot = reading.newestSlot();
      newestSlotSeenAt = System.nanoTime();
    }
    if (System.nanoTime() - newestSlotSeenAt > STALLED_AFTER.toNanos()) {
      return "The RPC node is stuck at slot " + newestSlot + ". Give another node with --url.";
    }
    return update.seesInnerCalls()
        ? null
        : "The RPC node does not record inner instructions, so requests through CPI are not"
            + " counted. Give another node with --url.";
  }

  private @Nullable String lag(TrafficUpdate.Backlog backlog) {
    if (backlog.age().compareTo(Collections.max(List.of(MIN_REPORTED_LAG, settings.interval())))
        < 0) {
      return null;
    }
    ChainException failure = backlog.failure();
    return String.format(
        Locale.ROOT,
        "It is %s behind%s. %s",
        Durations.format(backlog.age().truncatedTo(ChronoUnit.SECONDS)),
        backlog.transactions() == 0
            ? ""
            : String.format(Locale.ROOT, " (unread transactions: %,d)", backlog.transactions()),
        failure == null
            ? "Either someone is flooding the program, or the RPC node is too slow. Look with `top`."
            : settings.explain(failure));
  }
}
