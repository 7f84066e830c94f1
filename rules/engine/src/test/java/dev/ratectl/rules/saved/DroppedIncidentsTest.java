package dev.ratectl.rules.saved;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.Web2Plane;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

@SuppressWarnings("deprecation") // The engine's wiring is deprecated only for applications.
class DroppedIncidentsTest {
  private final Instant earlier = Instant.now().minusSeconds(60);
  private final Queue<SubstituteLoggingEvent> events = new ArrayDeque<>();
  @AutoClose private final Web2Plane plane = Web2Plane.open(EngineFixtures.settings());
  @TempDir Path folder;

  @Test
  void whatTheStoresHaveLostIsLiftedWithOneWarningAndWhatWasUnblockedOrEndedIsNotCounted()
      throws IOException {
    StateLocation location = new StateLocation(folder.resolve("shop.jsonl"), "shop");
    List<Incident> saved =
        List.of(
            incident(new Subject.Everyone(), null),
            incident(Subject.user("lost"), null),
            incident(Subject.user("ended"), earlier),
            incident(Subject.user("unblocked"), null));
    new StateFile(location).write(new SavedState(earlier, Duration.ZERO, null, saved));
    applyAction(plane, Action.block(Subject.user("unblocked"), null));
    applyAction(plane, Action.unblock(Subject.user("unblocked")));
    LiveIncidents incidents = plane.incidents().follow();
    var log = new EventRecordingLogger(new SubstituteLogger("test", events, false), events);
    StateKeeper keeper = new StateKeeper(location, plane.revisions().follow(), incidents, log);
    keeper.load();
    keeper.saveIfChanged(Instant.MIN);
    assertThat(events).isEmpty();

    var unused = incidents.poll();
    incidents.repair();
    keeper.saveIfChanged(Instant.MIN);
    keeper.saveIfChanged(Instant.MAX);

    assertThat(events)
        .map(e -> MessageFormatter.basicArrayFormat(e.getMessage(), e.getArgumentArray()))
        .singleElement()
        .asString()
        .contains("no longer enforces the pause and 1 block from its saved state");
  }

  private Incident incident(Subject subject, @Nullable Instant until) {
    return new Incident(subject, true, until, earlier.toEpochMilli(), "", earlier, null);
  }
}
