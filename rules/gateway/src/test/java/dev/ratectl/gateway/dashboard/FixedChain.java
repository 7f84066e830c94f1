package dev.ratectl.gateway.dashboard;

import dev.ratectl.rules.timeline.EventTimeline;
import dev.ratectl.rules.timeline.TimelineEvent;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A chain for pages to show. The shell's tests put a real node behind the dashboard. */
final class FixedChain implements ChainReader {
  static final String GUARDIAN = "7YttLkHDoNj9wyDur5pM1ejNaAvT9X4eqaYcHQqtj2G5";

  final AtomicInteger historyReads = new AtomicInteger();
  volatile boolean paused;
  volatile boolean unreachable;

  @Override
  public State readState() {
    failIfUnreachable();
    return new State(
        "devnet",
        "EZ6cDhR2tFq8xUuWm3nVbKp4sYgA9jTLe5oCw7iMrXfN",
        Instant.now(),
        paused,
        "100 requests per 1m, in bursts of up to 20",
        "4Nd1mYw8pQzT6vKcRb3hXsJ9uGfLe2aVnM5oDtC7iHkS",
        GUARDIAN,
        paused ? "Bq5rVx2LmT8cJw3nYh6dKpF9sGa4eUzN7oRiC1tXvMbE" : null);
  }

  @Override
  public EventTimeline readHistory(Instant since) {
    historyReads.incrementAndGet();
    failIfUnreachable();
    TimelineEvent pause =
        new TimelineEvent(
            Instant.now().minusSeconds(600),
            TimelineEvent.CHAIN,
            TimelineEvent.PAUSE,
            TimelineEvent.EVERYONE,
            GUARDIAN,
            "<b>many</b> wallets",
            null,
            null,
            null,
            true,
            null);
    return new EventTimeline(
        List.of(pause),
        List.of("A change that leaves out admin-log is not in the chain's history."));
  }

  private void failIfUnreachable() {
    if (unreachable) {
      throw new ReadException("No node answered within 10s.");
    }
  }
}
