package dev.ratectl.shell.compare.model;

import dev.ratectl.rules.replay.LogSummary;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What each contender would have made of a log.
 *
 * @param name the log's, without its folder
 * @param callers distinct addresses, each of which would need a wallet
 * @param mostActive the most callers that had a counter in use at one time
 * @param splits the ways in which the contenders disagreed, the commonest first
 * @param periods from the first request to the last, without gaps
 */
public record Modelled(
    String name,
    LogSummary log,
    Terms terms,
    long callers,
    boolean callersEstimated,
    long mostActive,
    List<Outcome> outcomes,
    List<Split> splits,
    Duration step,
    List<Period> periods,
    List<String> warnings) {

  /**
   * One contender's totals.
   *
   * @param worstBurst the most that it allowed one caller within any span of one window
   * @param differing the requests that it decided otherwise than the chain in its present mode
   */
  public record Outcome(
      Contender contender, long allowed, long denied, long worstBurst, long differing) {}

  /** The requests that just these contenders allowed, and the first of them. */
  public record Split(
      List<Contender> allowedBy, long requests, Instant firstAt, String caller, String request) {}

  /** The requests of one step of time, and how many each contender denied. */
  public record Period(Instant start, long requests, Map<Contender, Long> denied) {}

  public Outcome of(Contender contender) {
    return outcomes.stream().filter(each -> each.contender() == contender).findAny().orElseThrow();
  }

  public Duration span() {
    return Duration.between(log.from(), log.to());
  }
}
