package dev.ratectl.shell.comparison.model;

import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.shell.report.DecisionTimeline;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How each contender would have decided the requests of a log.
 *
 * @param logName the log's file name, without its folder
 * @param callers the number of distinct addresses, each of which would need a wallet
 * @param maxActiveCallers the most callers that had a counter in use at the same time
 * @param disagreements the ways in which the contenders disagreed, most common first
 * @param timeline the denials over time, under each contender's title and under {@link
 *     #RULE_FILE_TITLE}
 * @param ipv6Prefix how many leading bits of an IPv6 address stand for one wallet
 * @param ruleFile null unless the user gave one for the Web2 side
 */
public record ModelledResult(
    String logName,
    LogSummary log,
    ComparedLimit limit,
    long callers,
    boolean callersEstimated,
    long maxActiveCallers,
    List<Outcome> outcomes,
    List<Disagreement> disagreements,
    DecisionTimeline<String> timeline,
    int ipv6Prefix,
    @Nullable RuleFileOutcome ruleFile,
    List<String> warnings) {
  public static final String RULE_FILE_TITLE = "Web2 rule file";

  /**
   * One contender's totals. The components are JSON fields.
   *
   * @param worstBurst the most requests that it allowed one caller within the length of a window
   * @param differing the requests that it decided differently from the chain in the compared mode
   */
  public record Outcome(
      Contender contender, long allowed, long denied, long worstBurst, long differing) {}

  /**
   * The requests that only these contenders allowed, and the first of them. The components are JSON
   * fields.
   */
  public record Disagreement(
      List<Contender> allowedBy, long requests, Instant firstAt, String caller, String request) {}

  public Outcome outcome(Contender contender) {
    return outcomes.stream().filter(each -> each.contender() == contender).findAny().orElseThrow();
  }

  public Duration span() {
    return Duration.between(log.from(), log.to());
  }
}
