package dev.ratectl.rules.saved;

import static java.util.stream.Collectors.toMap;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.revision.LiveRules;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.text.Durations;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts one enforcer from its saved state, and saves that state when it changes. A problem with
 * the file is a warning, and never stops the enforcer.
 */
public final class StateKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(StateKeeper.class);

  /** Resting 19 times as long as a save took keeps a stream of blocks to 5% of one thread. */
  private static final int REST_FACTOR = 19;

  private static final Duration MAX_REST = Duration.ofSeconds(10);
  private static final Duration MAX_CLOCK_DRIFT = Duration.ofSeconds(1);

  /** Tells whether the state has changed, without looking at each incident. */
  private record Fingerprint(
      @Nullable Revision revision, long incidentChanges, boolean paused, Duration clockOffset) {
    boolean isUrgentAfter(Fingerprint saved) {
      return paused != saved.paused || !isSameRevision(saved);
    }

    boolean differsFrom(Fingerprint saved) {
      return isUrgentAfter(saved)
          || incidentChanges != saved.incidentChanges
          || clockOffset.minus(saved.clockOffset).abs().compareTo(MAX_CLOCK_DRIFT) > 0;
    }

    @SuppressWarnings("ReferenceEquality") // Equality would compare every rule.
    private boolean isSameRevision(Fingerprint other) {
      return revision == other.revision;
    }
  }

  private final StateFile file;
  private final LiveRules rules;
  private final LiveIncidents incidents;
  private final Logger log;
  private volatile @Nullable Instant loadedSavedAt;
  private List<Incident> loadedIncidents = List.of();
  private Fingerprint lastSaved;
  private Fingerprint lastTried;
  private long restUntilNanos = System.nanoTime();
  private boolean failing;

  public StateKeeper(StateLocation location, LiveRules rules, LiveIncidents incidents) {
    this(location, rules, incidents, LOG);
  }

  StateKeeper(StateLocation location, LiveRules rules, LiveIncidents incidents, Logger log) {
    this.file = new StateFile(location);
    this.rules = rules;
    this.incidents = incidents;
    this.log = log;
    lastSaved = fingerprint();
    lastTried = lastSaved;
  }

  /** Reads the file, if there is one. Call it before any store is asked. */
  public synchronized void load() {
    try {
      file.read().ifPresent(this::startFrom);
    } catch (IOException e) {
      failing = e instanceof UnusableStateException unusable && unusable.isNewerFormat();
      log.warn("The saved state in {} is ignored. {}", file.path(), StateFile.describe(e));
    }
  }

  /** Returns when the state was saved, for as long as any part of it is deciding, and then null. */
  public @Nullable Instant savedAtIfInUse() {
    return rules.usesSaved() || incidents.usesSaved() ? loadedSavedAt : null;
  }

  public void logAgeIfInUse() {
    Instant savedAt = savedAtIfInUse();
    if (savedAt != null) {
      Duration age = Duration.between(savedAt, Instant.now()).truncatedTo(ChronoUnit.SECONDS);
      log.warn(
          "Starting from the state that was saved {} ago in {}.",
          Durations.format(age),
          file.path());
    }
  }

  /**
   * Like {@link #saveIfChanged}, but a block waits for the rest that follows each save. A pause, a
   * resume and new rules never wait.
   */
  public synchronized void saveIfDue(Instant storesReadAt) {
    boolean urgent = fingerprint().isUrgentAfter(lastTried);
    if (urgent || System.nanoTime() - restUntilNanos >= 0) {
      saveIfChanged(storesReadAt);
    }
  }

  /**
   * Saves the state if it has changed, unless another enforcer has saved a newer one.
   *
   * @param storesReadAt the time up to which this enforcer has seen all that its stores have
   */
  public synchronized void saveIfChanged(Instant storesReadAt) {
    if (!loadedIncidents.isEmpty() && !incidents.usesSaved()) {
      warnOfDroppedIncidents();
      loadedIncidents = List.of();
    }
    // Taken before the state is copied, so that a change in between is saved the next time.
    Fingerprint current = fingerprint();
    if (!current.differsFrom(lastSaved)) {
      return;
    }
    lastTried = current;
    long start = System.nanoTime();
    try {
      Optional<SavedState.Version> onDisk = file.readHeader(SavedStateCodec::readVersion);
      List<Incident> entries = incidents.enforcedEntries();
      SavedState state =
          new SavedState(Instant.now(), current.clockOffset(), current.revision(), entries);
      if (onDisk.isEmpty() || mayReplace(onDisk.get(), state.version(), storesReadAt)) {
        file.write(state);
        lastSaved = current;
        if (failing) {
          log.info("The state is saved in {} again.", file.path());
        }
        failing = false;
      }
    } catch (IOException | RuntimeException e) {
      if (!failing) {
        log.warn(
            "The state cannot be saved in {}, so a restart while the stores are down would not"
                + " have the current rules, pause and blocks. {}",
            file.path(),
            StateFile.describe(e));
      }
      failing = true;
    }
    long end = System.nanoTime();
    restUntilNanos = end + Math.min((end - start) * REST_FACTOR, MAX_REST.toNanos());
  }

  /**
   * A file that is ahead normally comes from an enforcer with a better view of the stores. But if
   * the stores have been read since it was saved, they were wiped or restored, and they are right.
   */
  private static boolean mayReplace(
      SavedState.Version onDisk, SavedState.Version next, Instant storesReadAt) {
    boolean clockWasSetBack = onDisk.savedAt().isAfter(next.savedAt());
    return !onDisk.isAheadOf(next) || storesReadAt.isAfter(onDisk.savedAt()) || clockWasSetBack;
  }

  /** Nobody resumed or unblocked these, so nothing else would tell the operator that they ended. */
  private void warnOfDroppedIncidents() {
    Map<Subject, Long> sequences =
        incidents.enforcedEntries().stream().collect(toMap(Incident::subject, Incident::sequence));
    Instant now = incidents.state().now();
    List<Incident> dropped =
        loadedIncidents.stream()
            .filter(i -> i.holdsAt(now) && incidents.state().on(i.subject()).isEmpty())
            .filter(i -> sequences.getOrDefault(i.subject(), 0L) < i.sequence())
            .toList();
    long blocks = dropped.stream().filter(i -> !(i.subject() instanceof Subject.Everyone)).count();
    List<String> parts = new ArrayList<>();
    if (dropped.size() > blocks) {
      parts.add("the pause");
    }
    if (blocks > 0) {
      parts.add(blocks == 1 ? "1 block" : blocks + " blocks");
    }
    if (!parts.isEmpty()) {
      log.warn(
          "This process no longer enforces {} from its saved state, which the stores do not have."
              + " If the stores lost their data by accident, pause or block again.",
          String.join(" and ", parts));
    }
  }

  private void startFrom(SavedState state) {
    Revision revision = state.revision();
    if (revision != null) {
      rules.startFrom(revision);
    }
    incidents.startFrom(state.incidents(), state.clockOffset());
    loadedIncidents = state.incidents();
    loadedSavedAt = state.savedAt();
    lastSaved = fingerprint();
  }

  private Fingerprint fingerprint() {
    return new Fingerprint(
        rules.hasRules() ? rules.enforced().revision() : null,
        incidents.changeCount(),
        incidents.state().pause().isPresent(),
        Duration.between(Instant.now(), incidents.state().now()));
  }
}
