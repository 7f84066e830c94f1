package dev.ratectl.shell.comparison.model;

import dev.ratectl.rules.replay.LogSummary;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * How each contender would have decided the requests of a log.
 *
 * @param logName the log's file name, without its folder
 * @param callers the number of distinct addresses, each of which would need a wallet
 * @param maxActiveCallers the most callers that had a counter in use at the same time
 * @param disagreements the ways in which the contenders disagreed, most common first
 * @param periods one for each {@code step} from the first request to the last, without gaps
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
    Duration step,
    List<Period> periods,
    List<String> warnings) {

  /**
   * One contender's totals. The components are JSON fields.
   *
   * @param worstBurst the most requests that it allowed one caller within the length of a window
   * @param differing the requests that it decided differently from the chain in its current mode
   */
  public record Outcome(
      Contender contender, long allowed, long denied, long worstBurst, long differing) {}

  /**
   * The requests that only these contenders allowed, and the first of them. The components are JSON
   * fields.
   */
  public record Disagreement(
      List<Contender> allowedBy, long requests, Instant firstAt, String caller, String request) {}

  /** The requests in one time step, and how many of them each contender denied. */
  public record Period(long requests, Map<Contender, Long> denied) {
    public long deniedBy(Contender contender) {
      return denied.getOrDefault(contender, 0L);
    }
  }

  public Outcome outcome(Contender contender) {
    return outcomes.stream().filter(each -> each.contender() == contender).findAny().orElseThrow();
  }

  public Duration span() {
    return Duration.between(log.from(), log.to());
  }
}
