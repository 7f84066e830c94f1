package dev.ratectl.shell.commands.operations.audit;

import static dev.ratectl.shell.commands.operations.audit.AuditFormat.time;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.history.AdminHistoryEntry;
import dev.ratectl.chain.history.AdminLogScan;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.rules.timeline.HistoryGap;
import dev.ratectl.rules.timeline.PauseSpan;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.report.ReportFormat;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the chain's admin actions as events. A node that fails leaves a gap, not an exception. */
public final class ChainTimeline {
  private static final HistoryGap SCOPE =
      new HistoryGap(
          "The chain's history shows only changes that name the admin-log account, as ratectl's"
              + " do. Other clients can leave it out, and so can a thief. It does not show upgrades"
              + " of the program or changes to an owner-limiter.");
  private static final String UNRECORDED =
      " Unless that changed a moment ago, someone changed it without naming the admin-log account.";

  /** How many transactions before the range are searched for a pause that reaches into it. */
  private static final int LOOK_BACK = 200;

  private static final int LOOK_BACK_STEP = 8;

  /** A healthy cluster's clock is a second or two from the true time. */
  private static final Duration TOLERATED_SKEW = Duration.ofSeconds(30);

  private final RateLimiter limiter;
  private final AdminLogScan scan;
  private final List<HistoryGap> gaps = new ArrayList<>();

  /** Kept apart until the end, because it hides no pause. */
  private @Nullable HistoryGap clockAhead;

  private Instant since;
  private Instant clusterTime = Instant.now();
  private @Nullable GlobalConfig config;

  private ChainTimeline(RateLimiter limiter, Instant since) {
    this.limiter = limiter;
    this.since = since.truncatedTo(ChronoUnit.SECONDS);
    scan = new AdminLogScan(limiter.sender().rpc(), limiter.deployment());
  }

  /**
   * Reads the changes from a time until now.
   *
   * @param maxTransactions how many to fetch, at one RPC call each. The newest are kept, and a gap
   *     says so
   */
  public static PlaneHistory read(RateLimiter limiter, Instant since, int maxTransactions) {
    return new ChainTimeline(limiter, since).read(maxTransactions);
  }

  /** Returns the history of a chain that could not even be asked. */
  static PlaneHistory unreadable(RuntimeException cause) {
    HistoryGap gap =
        new HistoryGap("The chain could not be read, so its events are missing.", cause);
    return new PlaneHistory(TimelineEvent.CHAIN, List.of(), List.of(), false, List.of(gap, SCOPE));
  }

  private PlaneHistory read(int maxTransactions) {
    try {
      // This also fails for a wrong program id, which would otherwise have an empty history.
      config = limiter.findConfig().orElse(null);
      allowForClusterClock();
    } catch (ChainException e) {
      return unreadable(unlessCancelled(e));
    }
    if (readRange(maxTransactions)) {
      checkPruning();
      findEarlierPause();
    }
    if (!scan.seesInnerCalls()) {
      gaps.add(
          new HistoryGap(
              "The RPC node does not store inner instructions, so changes that a multisig executed"
                  + " are missing. Try another node with --url."));
    }
    compareWithConfig();
    List<TimelineEvent> events = ChainEvents.of(scan.entries(), clusterTime);
    List<TimelineEvent> inRange =
        events.stream().filter(event -> !event.time().isBefore(since)).toList();
    boolean hasEveryPause =
        gaps.isEmpty()
            && inRange.stream().noneMatch(event -> event.action().equals(TimelineEvent.TOGGLE));
    if (clockAhead != null) {
      gaps.add(clockAhead);
    }
    gaps.add(SCOPE);
    return new PlaneHistory(
        TimelineEvent.CHAIN,
        inRange,
        PauseSpan.within(since, events, config == null ? null : config.paused()),
        hasEveryPause,
        gaps);
  }

  private void allowForClusterClock() {
    clusterTime = Instant.ofEpochSecond(limiter.now());
    Duration lag = Duration.between(clusterTime, Instant.now()).truncatedTo(ChronoUnit.SECONDS);
    if (lag.abs().compareTo(TOLERATED_SKEW) <= 0) {
      return;
    }
    String clock = "The RPC node's clock is " + AuditFormat.duration(lag.abs());
    if (lag.isNegative()) {
      clockAhead =
          new HistoryGap(
              clock + " ahead of this machine's, so the two planes' events may be out of order.");
    } else {
      gaps.add(
          new HistoryGap(
              clock
                  + " behind this machine's. Either the node has fallen behind and the newest events"
                  + " are missing, or a clock is wrong and the two planes' events may be out of"
                  + " order. Try another node with --url."));
      since = since.minus(lag);
    }
  }

  /** Returns whether it read all that the node has of the range. */
  private boolean readRange(int maxTransactions) {
    try {
      if (scan.readBackTo(since, maxTransactions)) {
        return true;
      }
      gaps.add(
          new HistoryGap(
              "%s Only the newest %s were read. For older ones, use `chain history`."
                  .formatted(
                      describeShortfall(), ReportFormat.count(maxTransactions, "transaction"))));
    } catch (ChainException e) {
      gaps.add(new HistoryGap(describeShortfall(), unlessCancelled(e)));
    }
    return false;
  }

  private String describeShortfall() {
    return scan.reachedBack()
        .map(
            oldest ->
                "The chain's history was read back only to %s, so earlier events are missing."
                    .formatted(time(oldest)))
        .orElse("The chain's history could not be read, so its events are missing.");
  }

  /** A node that has dropped old blocks ends its list as if nothing had happened before. */
  private void checkPruning() {
    if (!scan.isExhausted() || config == null || hasInitialization()) {
      return;
    }
    try {
      scan.prunedBefore()
          .filter(since::isBefore)
          .ifPresent(
              oldest ->
                  gaps.add(
                      new HistoryGap(
                          ("The RPC node keeps transactions only from %s on, so earlier events on"
                                  + " chain are missing. Try an archive node with --url.")
                              .formatted(time(oldest)))));
    } catch (ChainException e) {
      var unused = unlessCancelled(e);
      gaps.add(
          new HistoryGap(
              "The RPC node does not say how long it keeps transactions, so early events on chain"
                  + " may be missing."));
    }
  }

  private void findEarlierPause() {
    try {
      for (int read = 0; read < LOOK_BACK && lacksStartOfPause(); read += LOOK_BACK_STEP) {
        if (scan.readBackTo(Instant.MIN, LOOK_BACK_STEP)) {
          return;
        }
      }
    } catch (ChainException e) {
      gaps.add(
          new HistoryGap(
              "The start of a pause on chain lies before the range, and could not be read.",
              unlessCancelled(e)));
    }
  }

  /** Whether the chain seems to have been paused before the oldest action so far. */
  private boolean lacksStartOfPause() {
    boolean paused = config != null && config.paused();
    for (AdminHistoryEntry entry : scan.entries()) {
      if (entry.action() instanceof Action.SetPaused set) {
        // Before the range, only a repeated pause leads further back.
        Instant time = entry.time();
        boolean inRange = time == null || !time.isBefore(since);
        paused = set.paused() == Objects.equals(entry.changed(), false);
        if (!inRange && !(paused && set.paused())) {
          return false;
        }
      }
    }
    return paused;
  }

  private void compareWithConfig() {
    GlobalConfig present = config;
    if (present == null) {
      return;
    }
    if (!UnrecordedChanges.find(present, scan.entries()).isEmpty()) {
      // The history is newer than the first reading, and may have a change that came in between.
      try {
        present = limiter.config();
        config = present;
      } catch (ChainException e) {
        var unused = unlessCancelled(e);
      }
    }
    List<String> contradictions = UnrecordedChanges.find(present, scan.entries());
    contradictions.forEach(text -> gaps.add(new HistoryGap(text + UNRECORDED)));
    if (present.paused() && !hasPauseState()) {
      gaps.add(
          new HistoryGap(
              "The chain is paused now, but no pause was found in the history that was read. It is"
                  + " older, or was made without naming the admin-log account."));
    }
  }

  private boolean hasPauseState() {
    return hasInitialization()
        || scan.entries().stream()
            .anyMatch(
                entry -> entry.action() == null || entry.action() instanceof Action.SetPaused);
  }

  private boolean hasInitialization() {
    return scan.entries().stream().anyMatch(entry -> entry.action() instanceof Action.Initialize);
  }

  private static ChainException unlessCancelled(ChainException failure) {
    if (Thread.currentThread().isInterrupted()) {
      throw failure;
    }
    return failure;
  }
}
