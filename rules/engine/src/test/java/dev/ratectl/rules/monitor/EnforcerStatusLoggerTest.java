package dev.ratectl.rules.monitor;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.counter.FailureStreak;
import dev.ratectl.rules.enforce.Enforcer.Status;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

class EnforcerStatusLoggerTest {
  private static final String NO_RULE_SET =
      "WARN No rule set was found in the namespace \"shop\", so every caller is limited to the"
          + " default of 5 requests a minute. Run \"ratectl rules sync\" with the same Redis and"
          + " namespace.";

  private final Queue<SubstituteLoggingEvent> events = new ArrayDeque<>();
  private final EnforcerStatusLogger logger =
      new EnforcerStatusLogger(
          new EventRecordingLogger(new SubstituteLogger("test", events, false), events), "shop");

  @Test
  void aMissingRuleSetIsAWarningEveryMinuteUntilOneIsSynced() {
    for (int second = 0; second < 300; second++) {
      long revision = second < 150 ? 0 : 1;
      logger.logIfDue(new Status(true, revision, false, true, null), SECONDS.toNanos(second));
    }

    assertThat(lines())
        .containsExactly(NO_RULE_SET, NO_RULE_SET, NO_RULE_SET, "INFO Revision 1 is in effect.");
  }

  @Test
  void anEmptyRedisWithoutAMongoIsAMissingRuleSetToo() {
    logger.logIfDue(new Status(false, 0, false, true, null), 0);

    assertThat(lines()).containsExactly(NO_RULE_SET);
  }

  @Test
  void anOutageIsLoggedOnceAndNotMistakenForAMissingRuleSet() {
    logger.logIfDue(new Status(false, 0, false, false, "Refused."), 0);
    logger.logIfDue(new Status(false, 0, false, false, "Timed out."), SECONDS.toNanos(600));

    assertThat(lines())
        .singleElement()
        .asString()
        .startsWith("WARN The rules are not loaded")
        .endsWith("on_failure setting applies. Refused.");
  }

  @Test
  void decisionsThatFailOnAndOffAreOneOutageInTheLog() {
    FailureStreak.Cause late = new FailureStreak.Cause(null);
    for (int second = 0; second < 120; second++) {
      logger.logFailuresIfDue(
          second < 100 && second % 2 == 0 ? Optional.of(late) : Optional.empty(),
          SECONDS.toNanos(second));
    }

    assertThat(lines())
        .containsExactly("WARN " + late.message(), "INFO Decisions are no longer failing.");
  }

  private List<String> lines() {
    return events.stream()
        .map(
            event ->
                event.getLevel()
                    + " "
                    + MessageFormatter.basicArrayFormat(
                        event.getMessage(), event.getArgumentArray()))
        .toList();
  }
}
