package dev.ratectl.shell.commands.operations.audit;

import static dev.ratectl.rules.timeline.TimelineEvent.CHAIN;
import static dev.ratectl.rules.timeline.TimelineEvent.WEB2;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.timeline.PauseSpan;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.commands.operations.audit.PlaneTraffic.Period;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The parts of the report that need a longer incident than a test can play. */
class AuditReportTest {
  private static final Instant SINCE = Instant.parse("2030-01-01T00:00:00Z");
  private static final Instant NOW = minute(600);

  @Test
  void saysHowLongAPlaneWasPausedAndWhatIsNotKnown() {
    PauseSpan early = new PauseSpan(event(-5, CHAIN, "pause"), event(5, CHAIN, "resume"), false);
    PauseSpan endless = new PauseSpan(event(20, CHAIN, "pause"), null, false);
    PauseSpan holding = new PauseSpan(event(540, CHAIN, "pause"), null, true);

    assertThat(summary()).isEqualTo("The chain has no pause on record in this range.");
    assertThat(summary(early, holding))
        .isEqualTo(
            "The chain was paused 2 times, for 1h10m in all. The first pause began before this"
                + " range, at 2029-12-31T23:55:00Z. It is still paused.");
    assertThat(summary(endless)).contains("unknown time, because the end");
    assertThat(summary(endless, holding)).contains("for 1h, and for an unknown time in 1 pause");
  }

  @Test
  void groupsThousandsOfWalletsAcrossTheOtherPlanesEventsButNotAcrossItsOwn() {
    List<TimelineEvent> events = new ArrayList<>();
    IntStream.range(0, 3_000).forEach(i -> events.add(event(1, CHAIN, "block", "wallet" + i)));
    events.add(1_000, event(1, WEB2, "pause"));
    events.add(2_999, event(1, CHAIN, "resume"));

    assertThat(EventGroup.of(events))
        .map(group -> group.isBulk() ? group.count() : group.first().action())
        .containsExactly("2,998 wallets", "pause", "resume", "block", "block");
  }

  @Test
  void theTrafficIsThatAroundThePausesOrElseOfTheWholeRange() {
    PauseSpan pause = new PauseSpan(event(100, CHAIN, "pause"), event(110, CHAIN, "resume"), false);

    assertThat(IncidentWindow.of(new AuditTrail(SINCE, NOW, List.of(history(pause)))))
        .isEqualTo(new IncidentWindow(minute(85), minute(100), minute(125)));
    assertThat(IncidentWindow.of(new AuditTrail(SINCE, NOW, List.of(history()))))
        .isEqualTo(new IncidentWindow(SINCE, NOW, NOW));
  }

  @Test
  void web2TrafficStaysByTheMinuteIfThePausesAreWithinThreeHours() {
    PauseSpan recent = new PauseSpan(event(425, WEB2, "pause"), event(430, WEB2, "resume"), false);
    PauseSpan old = new PauseSpan(event(419, WEB2, "pause"), event(430, WEB2, "resume"), false);
    PauseSpan startless = new PauseSpan(null, event(590, WEB2, "resume"), false);

    assertThat(web2From(recent)).isEqualTo(minute(422));
    assertThat(web2From(old)).isEqualTo(minute(404));
    assertThat(web2From(startless)).isEqualTo(minute(575));
    assertThat(web2From()).isEqualTo(SINCE);
  }

  @Test
  void aResumeWithNoPauseOnRecordIsMentionedButNotCounted() {
    var resume =
        new TimelineEvent(
            minute(1), WEB2, "resume", "everyone", "ana", null, null, null, null, null, null);
    var history = new PlaneHistory(WEB2, List.of(resume), List.of(), true, List.of());

    assertThat(PauseSummary.describe(history, SINCE, NOW))
        .contains("no pause on record", "whether the resume at 2030-01-01T00:01:00Z was needed");
  }

  @Test
  void longTrafficIsMergedAndWhatWasNotReadIsNeverShownAsZero() {
    List<Period> periods =
        IntStream.range(0, 96)
            .mapToObj(i -> new Period(minute(i), i < 2 || i > 3 ? 10 : 0, 0, i < 2 || i > 4))
            .toList();
    var traffic =
        new PlaneTraffic(CHAIN, Duration.ofMinutes(1), periods, List.of(), List.of(), List.of());

    assertThat(String.join("\n", TrafficSection.render(traffic, history())))
        .contains(
            "Not all of that time was read",
            "| From (2m each) |",
            "00:00:00Z | 20 |",
            "00:02:00Z | not read |",
            "00:04:00Z | at least 20 |");
  }

  private static Instant web2From(PauseSpan... pauses) {
    return IncidentWindow.forWeb2(new AuditTrail(SINCE, NOW, List.of(history(pauses))), NOW).from();
  }

  private static String summary(PauseSpan... pauses) {
    return PauseSummary.describe(history(pauses), SINCE, NOW);
  }

  private static PlaneHistory history(PauseSpan... pauses) {
    return new PlaneHistory(CHAIN, List.of(), List.of(pauses), true, List.of());
  }

  private static TimelineEvent event(int minute, String plane, String action) {
    return event(minute, plane, action, TimelineEvent.EVERYONE);
  }

  private static TimelineEvent event(int minute, String plane, String action, String subject) {
    return new TimelineEvent(
        minute(minute), plane, action, subject, "ana", null, null, null, null, true, null);
  }

  private static Instant minute(int minute) {
    return SINCE.plus(Duration.ofMinutes(minute));
  }
}
