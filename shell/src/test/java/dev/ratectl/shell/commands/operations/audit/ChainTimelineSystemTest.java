package dev.ratectl.shell.commands.operations.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.ClusterClock;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.rules.timeline.PauseSpan;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ChainTimelineSystemTest {
  private static final TestLimiter LIMITER = TestLimiter.deploy(TestChain.shared());
  private static final Action PAUSE = new Action.SetPaused(true);
  private static final Action RESUME = new Action.SetPaused(false);
  private static final Action LIMITS = new Action.SetLimits(new LimitChange(9L, null, null, null));

  @BeforeEach
  void putTheStateOnRecord() {
    send(true, RESUME, LIMITS, new Action.SetGuardian(null));
  }

  @Test
  void saysWhereThePresentStateContradictsTheHistory() {
    Address thief = Keypair.generate().address();
    send(
        false,
        PAUSE,
        new Action.SetLimits(new LimitChange(900L, null, null, null)),
        new Action.SetGuardian(thief));

    PlaneHistory history = ChainTimeline.read(LIMITER.direct(), Instant.EPOCH, 1_000);

    assertThat(String.join("\n", history.timeline().gaps()))
        .contains(
            "paused now, but its history leaves it running",
            "limits are not the last ones",
            "guardian is now " + thief + ", but by its history it should be nobody");
    assertThat(history.pauses()).last().isEqualTo(new PauseSpan(null, null, true));
  }

  @Test
  void findsTheStartOfAPauseFromBeforeTheRangeBehindItsRepeats() {
    String first = send(true, PAUSE);
    for (int repeat = 0; repeat < 9; repeat++) {
      send(true, PAUSE);
    }

    PlaneHistory history =
        ChainTimeline.read(LIMITER.direct(), Instant.now().plus(Duration.ofDays(3_650)), 100);

    assertThat(history.events()).isEmpty();
    assertThat(history.pauses()).map(pause -> pause.start().signature()).containsExactly(first);
    assertThat(history.timeline().gaps()).noneMatch(gap -> gap.contains("paused now"));
  }

  @Test
  void readsMoreTransactionsThanOneBatchInOrder() {
    List<String> sent = Stream.generate(() -> send(true, RESUME)).limit(66).toList();

    assertThat(ChainTimeline.read(LIMITER.direct(), Instant.EPOCH, 66).events())
        .map(TimelineEvent::signature)
        .isEqualTo(sent);
  }

  @Test
  void keepsTheNewestEventsWhenItIsCutOff() {
    send(true, PAUSE);

    PlaneHistory history = ChainTimeline.read(LIMITER.direct(), Instant.EPOCH, 1);

    assertThat(history.events()).map(TimelineEvent::action).containsExactly("pause");
    assertThat(history.timeline().gaps()).anyMatch(gap -> gap.contains("read back only to"));
    assertThat(history.gaps()).allMatch(gap -> gap.cause() == null);
  }

  @Test
  void aNodeThatFailsHalfWayLeavesNoHoleBetweenTheEvents() {
    String lost = send(true, PAUSE);
    send(true, RESUME);

    PlaneHistory history =
        readThrough(
            call ->
                call.is("getTransaction") && call.params().get(0).text().equals(lost)
                    ? Reply.http(403)
                    : call.forward());

    assertThat(history.events()).map(TimelineEvent::action).containsExactly("resume");
    assertThat(history.gaps())
        .anyMatch(gap -> gap.text().contains("read back only to") && gap.cause() != null);
    assertThat(history.pauses()).map(PauseSpan::start).containsOnlyNulls();
  }

  @Test
  void aNodeThatHasDroppedOldBlocksIsNotTakenForAQuietChain() {
    send(true, PAUSE);

    PlaneHistory history =
        readThrough(
            call ->
                switch (call.method()) {
                  case "getSignaturesForAddress" -> Reply.result(List.of());
                  case "getFirstAvailableBlock" -> Reply.result(5);
                  case "getBlockTime" -> Reply.result(86_400);
                  default -> call.forward();
                });

    assertThat(String.join("\n", history.timeline().gaps()))
        .contains("only from 1970-01-02T00:00:00Z on", "paused now, but no pause was found");
  }

  @Test
  void aWrongProgramIdIsAFailureAndNotAnEmptyHistory() {
    var wrong = new RateLimiter(LIMITER.chain().sender(), LIMITER.admin().address());

    assertThat(ChainTimeline.read(wrong, Instant.EPOCH, 1_000).gaps().get(0).cause())
        .hasMessageContaining("no program");
  }

  @Test
  void aPauseThatWasCutOffIsNotSaidToBeAbsent() {
    send(true, PAUSE);
    send(true, RESUME);
    send(true, LIMITS);

    assertThat(summary(ChainTimeline.read(LIMITER.direct(), Instant.EPOCH, 1)))
        .contains("whether it was paused is not known");
  }

  @Test
  void aNodeWithoutInnerInstructionsMayHideAMultisigsPause() {
    PlaneHistory history =
        readThrough(
            call -> {
              Reply reply = call.forward();
              String body =
                  reply.body().replace("\"innerInstructions\":[]", "\"innerInstructions\":null");
              return new Reply(reply.status(), body, reply.headers());
            });

    assertThat(history.timeline().gaps()).anyMatch(gap -> gap.contains("inner instructions"));
    assertThat(summary(history)).contains("may be incomplete");
  }

  @Test
  void aClockThatIsBehindMayBeThatOfANodeThatLacksTheNewestEvents() {
    PlaneHistory history = readThrough(withClockOffBy(Duration.ofSeconds(-630)));

    assertThat(history.timeline().gaps().get(0))
        .contains("10m", "behind this machine's", "newest events are missing");
    assertThat(summary(history)).contains("may be incomplete");
  }

  @Test
  void aClockThatIsAheadOnlyAffectsTheOrder() {
    PlaneHistory history = readThrough(withClockOffBy(Duration.ofSeconds(630)));

    assertThat(history.timeline().gaps().get(0)).contains("10m", "ahead of", "out of order");
    assertThat(summary(history)).doesNotContain("incomplete");
  }

  private static String summary(PlaneHistory history) {
    return PauseSummary.describe(history, Instant.EPOCH, Instant.now());
  }

  private static FaultyProxy.Behaviour withClockOffBy(Duration skew) {
    byte[] clock = new byte[40];
    ByteBuffer.wrap(clock)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(32, Instant.now().plus(skew).getEpochSecond());
    String data = "\"data\":[\"" + Base64.getEncoder().encodeToString(clock);
    return call -> {
      Reply reply = call.forward();
      return Json.write(call.params()).contains(ClusterClock.ADDRESS.toString())
          ? new Reply(200, reply.body().replaceFirst("\"data\":\\[\"[^\"]*", data), reply.headers())
          : reply;
    };
  }

  private static PlaneHistory readThrough(FaultyProxy.Behaviour behaviour) {
    try (FaultyProxy node = LIMITER.proxy(behaviour)) {
      var sender = new Sender(Rpc.of(node.url(), Duration.ofMinutes(1)), OptionalInt.empty());
      return ChainTimeline.read(new RateLimiter(sender, LIMITER.program()), Instant.EPOCH, 1_000);
    }
  }

  /** Sends the actions with or without the admin-log account, and returns the signature. */
  private static String send(boolean onRecord, Action... actions) {
    Deployment deployment = new Deployment(LIMITER.program());
    Instruction[] instructions =
        new AdminInstructions(deployment)
            .encode(List.of(actions), Actor.of(LIMITER.admin())).stream()
                .map(
                    one ->
                        new Instruction(
                            one.program(),
                            one.accounts().subList(0, one.accounts().size() - (onRecord ? 0 : 1)),
                            one.data()))
                .toArray(Instruction[]::new);
    return LIMITER
        .chain()
        .sender()
        .send(Draft.of(LIMITER.admin(), instructions))
        .signature()
        .toString();
  }
}
