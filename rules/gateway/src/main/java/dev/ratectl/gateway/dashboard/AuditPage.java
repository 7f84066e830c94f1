package dev.ratectl.gateway.dashboard;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.timeline.EventRuns;
import dev.ratectl.rules.timeline.EventTimeline;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.rules.timeline.Web2Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who changed what, on both planes, and what the timeline may lack. */
final class AuditPage {
  static final List<String> RANGES = List.of("1h", "24h", "7d", "30d");

  private static final int MAX_EVENTS_OF_A_KIND = 200;

  /**
   * The page.
   *
   * @param rows newest first
   * @param chainReadAt null if no events of a chain are included
   */
  record View(
      String range,
      List<Row> rows,
      List<String> gaps,
      Instant web2ReadAt,
      @Nullable Instant chainReadAt) {}

  /** One event, or a run of like ones, which would otherwise bury the rest. */
  record Row(List<TimelineEvent> events) {
    private static final int MAX_NAMED = 10;

    List<TimelineEvent> named() {
      return events.stream().limit(MAX_NAMED).toList();
    }

    int unnamed() {
      return Math.max(0, events.size() - MAX_NAMED);
    }
  }

  private record Web2Reading(EventTimeline timeline, Instant time) {}

  private final Web2Plane plane;

  // Comparing revisions is expensive, so an open tab must not trigger it on every poll.
  private final Cache<String, Web2Reading> lastRead =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(30)).build();

  AuditPage(Web2Plane plane) {
    this.plane = plane;
  }

  /** Returns the Web2 caller that the event is about, or null if it is about something else. */
  static @Nullable CallerLink callerOf(TimelineEvent event) {
    String kind = event.kind();
    return kind != null && List.of("ip", "user", "header").contains(kind)
        ? new CallerLink(Target.parse(kind), event.subject())
        : null;
  }

  /** Returns the CSS class of the event's action. */
  static String toneOf(TimelineEvent event) {
    return switch (event.action()) {
      case TimelineEvent.PAUSE -> "bad";
      case TimelineEvent.RESUME -> "good";
      case TimelineEvent.BLOCK -> "warn";
      default -> "";
    };
  }

  AdminResponse show(DashboardRequest request) {
    String range = request.params().choice("range", RANGES, "24h");
    Duration since = Durations.parse(range);
    boolean isPoll = DashboardRequest.isPoll(request.serverRequest());
    ChainMonitor chain = request.chain();
    ChainMonitor.HistoryView onChain =
        chain == null
            ? new ChainMonitor.HistoryView(EventTimeline.EMPTY, null)
            : chain.history(since, !isPoll);
    if (!isPoll) {
      lastRead.invalidate(range);
    }
    Web2Reading web2 = lastRead.get(range, unused -> readWeb2(since));

    EventTimeline both = web2.timeline().merge(onChain.timeline());
    List<Row> rows = new ArrayList<>(EventRuns.of(both.events()).stream().map(Row::new).toList());
    Collections.reverse(rows);
    return request.render(
        200, "audit", new View(range, rows, both.gaps(), web2.time(), onChain.readAt()));
  }

  private Web2Reading readWeb2(Duration since) {
    Instant now = Instant.now();
    return new Web2Reading(
        Web2Timeline.read(plane, now.minus(since), MAX_EVENTS_OF_A_KIND).timeline(), now);
  }
}
