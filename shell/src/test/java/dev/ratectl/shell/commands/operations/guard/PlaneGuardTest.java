package dev.ratectl.shell.commands.operations.guard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.ChainException;
import dev.ratectl.shell.commands.operations.guard.GuardEvent.Kind;
import dev.ratectl.shell.commands.operations.guard.GuardedPlane.Coverage;
import dev.ratectl.shell.framework.output.SecretMasker;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The policy over minutes and hours, on a plane and a clock that the test controls. */
class PlaneGuardTest {

  private final List<GuardEvent> events = new ArrayList<>();
  private final ScriptedPlane plane = new ScriptedPlane();
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private PlaneGuard guard = guard(false);

  @Test
  void trafficAtTheThresholdNeverPausesEvenWhenItIsReadAllAtOnce() {
    for (int secondsAgo = 240; secondsAgo > 0; secondsAgo -= 6) {
      plane.allow(1, secondsAgo);
    }
    check(1);
    assertThat(events).isEmpty();

    plane.allow(2, 1);
    check(10);
    assertThat(kinds()).containsExactly(Kind.PAUSED);
    assertThat(plane.pauseAttempts).isEqualTo(1);
  }

  @Test
  void aDryRunAlertsOnceForTrafficThatHoversAroundTheThreshold() {
    guard = guard(true);
    for (int burst = 0; burst < 5; burst++) {
      plane.allow(11, 1);
      check(15);
    }
    assertThat(kinds()).containsExactly(Kind.EXCEEDED);

    check(15);
    assertThat(kinds()).containsExactly(Kind.EXCEEDED, Kind.SUBSIDED);
    assertThat(plane.pauseAttempts).isZero();
  }

  @Test
  void aFailedPauseAlertsOnceAndIsRetried() {
    plane.pauseFailure = unreachable();
    plane.allow(11, 1);
    check(3);
    plane.pauseFailure = null;
    check(3);

    assertThat(kinds()).containsExactly(Kind.PAUSE_FAILED, Kind.PAUSED);
    assertThat(plane.pauseAttempts).isEqualTo(4);
  }

  @Test
  void theRetriesStopOnceTheFloodHasEnded() {
    plane.pauseFailure = unreachable();
    plane.allow(11, 1);
    check(30);
    plane.pauseFailure = null;
    check(3);

    assertThat(kinds()).containsExactly(Kind.PAUSE_FAILED, Kind.SUBSIDED);
    assertThat(plane.paused).isFalse();
  }

  @Test
  void aPauseWhoseReplyWasLostIsItsOwnAndIsNotRepeatedAfterAResume() {
    plane.pauseFailure = new ChainException(ChainException.Kind.UNKNOWN, "unknown", "Lost.", null);
    plane.allow(11, 1);
    check(1);
    plane.changes.addAll(List.of(ConfigChanges.pause(true), ConfigChanges.pause(false)));
    check(3);

    assertThat(kinds()).containsExactly(Kind.PAUSE_FAILED, Kind.PAUSED, Kind.RESUMED);
    assertThat(plane.pauseAttempts).isEqualTo(1);
  }

  @Test
  void aFloodThatIsFoundLatePausesOnlyIfItMayStillBeGoingOn() {
    plane.allow(11, 200);
    check(1);
    assertThat(kinds()).containsExactly(Kind.EXCEEDED);

    plane.coverage = new Coverage(null, "It is 3m behind.", true);
    plane.allow(11, 190);
    check(1);
    assertThat(kinds()).containsExactly(Kind.EXCEEDED, Kind.PAUSED, Kind.FALLING_BEHIND);
  }

  @Test
  void aConnectionThatComesAndGoesIsOneEpisodeAndASingleFailureIsNone() {
    failPolls(1);
    check(1);
    assertThat(events).isEmpty();

    for (int i = 0; i < 5; i++) {
      failPolls(2);
      check(1);
    }
    check(5);
    assertThat(kinds()).containsExactly(Kind.LOST_SIGHT, Kind.REGAINED_SIGHT);
  }

  @Test
  void aKeyThatRunsOutOfSolIsNoticedBeforeItIsNeeded() {
    plane.pauseFailure =
        ChainException.failed("insufficient_funds", "It has no SOL. Nothing changed.");
    check(400);
    plane.pauseFailure = null;
    check(10);

    assertThat(kinds()).containsExactly(Kind.CANNOT_PAUSE, Kind.CAN_PAUSE);
    assertThat(events.get(0).message())
        .isEqualTo("The guard can no longer pause the chain plane. It has no SOL.");
  }

  private PlaneGuard guard(boolean dryRun) {
    var settings =
        new GuardSettings(
            TrafficThreshold.parse("10/1m"),
            Duration.ofSeconds(5),
            dryRun,
            null,
            new SecretMasker());
    return new PlaneGuard(plane, settings, () -> now, events::add);
  }

  private void check(int times) {
    for (int i = 0; i < times; i++) {
      guard.check();
      now = now.plusSeconds(5);
    }
  }

  private void failPolls(int times) {
    plane.reachable = false;
    check(times);
    plane.reachable = true;
  }

  private static ChainException unreachable() {
    return ChainException.failed("unreachable", "Down.");
  }

  private List<Kind> kinds() {
    return events.stream().map(GuardEvent::kind).toList();
  }

  private final class ScriptedPlane implements GuardedPlane {
    final List<RequestWindow.Batch> batches = new ArrayList<>();
    final List<GuardEvent> changes = new ArrayList<>();
    Coverage coverage = Coverage.COMPLETE;
    boolean reachable = true;
    boolean paused;
    int pauseAttempts;
    ChainException pauseFailure;

    void allow(long requests, long secondsAgo) {
      Instant from = now.minusSeconds(secondsAgo);
      batches.add(new RequestWindow.Batch(from, from.plusSeconds(1), requests));
    }

    @Override
    public String id() {
      return "chain";
    }

    @Override
    public String name() {
      return "the chain plane";
    }

    @Override
    public boolean start() {
      return paused;
    }

    @Override
    public void checkCanPause() {
      if (pauseFailure != null) {
        throw pauseFailure;
      }
    }

    @Override
    public Reading poll() {
      if (!reachable) {
        throw unreachable();
      }
      var reading =
          new Reading(
              now,
              List.copyOf(batches),
              0,
              paused,
              !changes.isEmpty(),
              List.copyOf(changes),
              coverage);
      batches.clear();
      changes.clear();
      return reading;
    }

    @Override
    public Pause pause(String reason) {
      pauseAttempts++;
      checkCanPause();
      paused = true;
      return new Pause(true, null, null);
    }
  }
}
