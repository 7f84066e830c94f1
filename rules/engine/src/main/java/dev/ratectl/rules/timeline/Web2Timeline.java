package dev.ratectl.rules.timeline;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentHistory;
import dev.ratectl.rules.incident.IncidentHistory.Excerpt;
import dev.ratectl.rules.incident.IncidentHistory.RedisIncidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.RevisionHistory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;

/**
 * Reads the Web2 plane's revisions, pauses, blocks and lists from both stores. It writes nothing,
 * and a store that fails leaves a gap instead of an exception.
 */
public final class Web2Timeline {
  private static final String WITHOUT_MONGO =
      "MongoDB could not be read, so changes to block lists and to blocks of headers are missing, and other Web2 events may"
          + " be. Redis has only the newest revision, the latest pause or resume, each caller's"
          + " latest block or unblock, and what is not yet saved to MongoDB.";
  private static final String WITHOUT_REDIS =
      "Redis could not be read, so any Web2 pause or block that is not yet in MongoDB is missing.";
  private static final String MONGO_LACKS_RECORDS =
      "MongoDB lacks changes that Redis says were saved to it, so other Web2 events may be missing"
          + " too. Either it has lost data, or it is not the database that this namespace uses.";

  private final Web2Plane plane;
  private final Instant since;
  private final int limit;

  private final List<Incident> incidents = new ArrayList<>();
  private final List<RevisionHistory.Entry> revisions = new ArrayList<>();
  private final List<BlockListChange> lists = new ArrayList<>();
  private final List<HistoryGap> gaps = new ArrayList<>();

  /** Whether MongoDB gave every pause and resume from the first one in {@link #incidents} on. */
  private boolean hasSavedPauses;

  private boolean mayLackPauses;
  private boolean knowsPresentState;

  private record RedisCopy(RedisIncidents incidents, List<RevisionHistory.Entry> revisions) {}

  private Web2Timeline(Web2Plane plane, Instant since, int limit) {
    this.plane = plane;
    this.since = since;
    this.limit = limit;
  }

  /**
   * Reads the changes from a time until now.
   *
   * @param limit the most revisions, list changes and single blocks to return, each. The newest are
   *     kept, and a gap says so. Pauses and resumes do not count.
   */
  public static PlaneHistory read(Web2Plane plane, Instant since, int limit) {
    return new Web2Timeline(plane, since, limit).read();
  }

  private PlaneHistory read() {
    // The stores are asked at once, or a silent one could use up a timeout that both share.
    FutureTask<RedisCopy> fromRedis = new FutureTask<>(this::readRedis);
    Thread thread = new Thread(fromRedis, "ratectl-timeline");
    thread.setDaemon(true);
    thread.start();
    try {
      readMongo();
      addRedisCopy(fromRedis);
    } finally {
      fromRedis.cancel(true);
    }

    List<Incident> ordered = IncidentHistory.inOrder(incidents);
    List<Incident> pauses = ordered.stream().filter(Web2Timeline::concernsEveryone).toList();
    List<TimelineEvent> pauseEvents = describePauses(pauses);
    revisions.sort(Comparator.comparingLong(RevisionHistory.Entry::number));

    List<TimelineEvent> events = new ArrayList<>();
    events.addAll(newest(revisions, Web2Events::ofRevision, "revisions of the rules"));
    pauseEvents.stream().filter(this::isInRange).forEach(events::add);
    events.addAll(
        newest(
            ordered.stream().filter(incident -> !concernsEveryone(incident)).toList(),
            Web2Events::ofBlock,
            "Web2 blocks and unblocks"));
    events.addAll(newest(lists, Web2Events::ofList, "changes to block lists"));
    Boolean pausedNow =
        knowsPresentState ? !pauses.isEmpty() && pauses.get(pauses.size() - 1).active() : null;
    return new PlaneHistory(
        TimelineEvent.WEB2,
        events,
        PauseSpan.within(since, pauseEvents, pausedNow),
        !mayLackPauses,
        gaps);
  }

  private void readMongo() {
    IncidentHistory history = plane.incidents().history();
    try {
      Excerpt pauses = history.pausesSince(since);
      incidents.addAll(pauses.incidents());
      if (pauses.whole()) {
        incidents.addAll(history.pausesBefore(since));
      } else {
        mayLackPauses = true;
        gaps.add(cutOff(pauses.incidents().size(), "Web2 pauses and resumes"));
      }
      hasSavedPauses = true;
      // One more than the limit shows whether anything is cut off.
      incidents.addAll(history.blocksSince(since, limit + 1));
      revisions.addAll(plane.revisions().changes().since(since, limit + 1));
      lists.addAll(plane.blockLists().history(since));
    } catch (RulesException e) {
      noteFailure(WITHOUT_MONGO, e);
    }
  }

  private RedisCopy readRedis() {
    return new RedisCopy(
        plane.incidents().history().inRedis(),
        plane.revisions().changes().inRedis().stream().toList());
  }

  private void addRedisCopy(FutureTask<RedisCopy> fromRedis) {
    try {
      RedisCopy copy = fromRedis.get();
      checkThatMongoHas(copy);
      incidents.addAll(copy.incidents().saved());
      incidents.addAll(copy.incidents().unsaved());
      revisions.addAll(revisionsOnlyIn(copy));
      knowsPresentState = hasSavedPauses || copy.incidents().whole();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw RulesException.failed("interrupted", "Interrupted while waiting for Redis.");
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof RulesException cause)) {
        throw new IllegalStateException(e.getCause());
      }
      noteFailure(WITHOUT_REDIS, cause);
    }
  }

  /** An emptied or mistaken database would otherwise pass for a quiet history. */
  private void checkThatMongoHas(RedisCopy copy) {
    if (mayLackPauses || !mongoLacksPartOf(copy)) {
      return;
    }
    // A change may have been made between the readings of the two stores.
    incidents.clear();
    revisions.clear();
    lists.clear();
    hasSavedPauses = false;
    readMongo();
    if (!mayLackPauses && mongoLacksPartOf(copy)) {
      gaps.add(new HistoryGap(MONGO_LACKS_RECORDS));
      hasSavedPauses = false;
      mayLackPauses = true;
    }
  }

  private boolean mongoLacksPartOf(RedisCopy copy) {
    boolean hasEveryBlock =
        incidents.stream().filter(one -> !concernsEveryone(one)).count() <= limit;
    return IncidentHistory.without(copy.incidents().saved(), incidents).stream()
            .filter(incident -> hasEveryBlock || concernsEveryone(incident))
            .anyMatch(incident -> !incident.time().isBefore(since))
        || revisionsOnlyIn(copy).stream().anyMatch(revision -> !revision.time().isBefore(since));
  }

  private List<RevisionHistory.Entry> revisionsOnlyIn(RedisCopy copy) {
    return copy.revisions().stream()
        .filter(published -> revisions.stream().noneMatch(one -> isSameRevision(one, published)))
        .toList();
  }

  private void noteFailure(String consequence, RulesException cause) {
    if (Thread.currentThread().isInterrupted()) {
      throw cause;
    }
    gaps.add(new HistoryGap(consequence, cause));
    mayLackPauses = true;
  }

  private List<TimelineEvent> describePauses(List<Incident> pauses) {
    List<TimelineEvent> events = new ArrayList<>();
    Boolean paused = null;
    for (Incident incident : pauses) {
      events.add(Web2Events.ofPause(incident, paused));
      paused = hasSavedPauses ? Boolean.valueOf(incident.active()) : null;
    }
    return events;
  }

  /** Describes the last records that are in the range, up to the limit. */
  private <T> List<TimelineEvent> newest(
      List<T> records, Function<T, TimelineEvent> describe, String name) {
    List<TimelineEvent> events = records.stream().map(describe).filter(this::isInRange).toList();
    if (events.size() <= limit) {
      return events;
    }
    List<TimelineEvent> kept = events.subList(events.size() - limit, events.size());
    gaps.add(cutOff(limit, name));
    return kept;
  }

  private boolean isInRange(TimelineEvent event) {
    return !event.time().isBefore(since);
  }

  private static HistoryGap cutOff(int count, String name) {
    return new HistoryGap(
        String.format(
            Locale.ROOT,
            "Only the newest %,d %s are listed. The range has older ones.",
            count,
            name));
  }

  /** A number can be used again after MongoDB is restored from a backup. */
  private static boolean isSameRevision(RevisionHistory.Entry one, RevisionHistory.Entry other) {
    return one.number() == other.number() && one.time().equals(other.time());
  }

  private static boolean concernsEveryone(Incident incident) {
    return incident.subject() instanceof Subject.Everyone;
  }
}
