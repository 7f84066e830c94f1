package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.dashboard.BackgroundReading.Sample;
import dev.ratectl.gateway.dashboard.BackgroundReading.Snapshot;
import dev.ratectl.rules.timeline.EventTimeline;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** What the dashboard knows of the chain plane. Nothing here waits for a node. */
final class ChainMonitor implements AutoCloseable {
  private static final Duration STATE_INTERVAL = Duration.ofSeconds(5);
  private static final Duration STATE_MAX_AGE = Duration.ofSeconds(20);

  private static final Duration HISTORY_INTERVAL = Duration.ofSeconds(10);
  private static final Duration HISTORY_MAX_AGE = Duration.ofMinutes(1);

  /** A cluster's clock is an estimate by its validators, and may drift by many seconds. */
  private static final Duration MAX_NODE_LAG = Duration.ofMinutes(2);

  /**
   * The chain's state for a page.
   *
   * @param sample null until a read has succeeded
   * @param doubt why the sample may not be the present state, or null if it is
   */
  record StateView(@Nullable Sample<ChainReader.State> sample, @Nullable String doubt) {
    static StateView of(Snapshot<ChainReader.State> snapshot) {
      Sample<ChainReader.State> sample = snapshot.sample();
      if (snapshot.failure() != null) {
        return new StateView(sample, "The chain could not be read. " + snapshot.failure());
      }
      if (sample == null || !sample.isRecent()) {
        return new StateView(
            sample, "The chain is being read. Its state follows with the next refresh.");
      }
      Duration lag = Duration.between(sample.value().clusterTime(), sample.time());
      return new StateView(
          sample,
          lag.compareTo(MAX_NODE_LAG) <= 0
              ? null
              : "The node's newest block is from "
                  + PageFormat.time(sample.value().clusterTime())
                  + ". Either the node has fallen behind, or this machine's clock is wrong.");
    }
  }

  /**
   * The chain's events for a page. Their age and any failure to read them are among the gaps.
   *
   * @param readAt null until a read has succeeded
   */
  record HistoryView(EventTimeline timeline, @Nullable Instant readAt) {
    static HistoryView of(Snapshot<EventTimeline> snapshot) {
      Sample<EventTimeline> sample = snapshot.sample();
      List<String> gaps = new ArrayList<>();
      if (snapshot.failure() != null) {
        gaps.add("The chain could not be read. " + snapshot.failure());
      } else if (sample == null) {
        gaps.add("The chain is being read. Its changes follow with the next refresh.");
      }
      if (sample == null) {
        return new HistoryView(new EventTimeline(List.of(), gaps), null);
      }
      if (!sample.isRecent()) {
        gaps.add("Any change on chain after " + PageFormat.time(sample.time()) + " is missing.");
      }
      gaps.addAll(sample.value().gaps());
      return new HistoryView(new EventTimeline(sample.value().events(), gaps), sample.time());
    }
  }

  private final ChainReader reader;
  private final InstantSource clock = InstantSource.system();
  private final Map<Duration, BackgroundReading<EventTimeline>> histories =
      new ConcurrentHashMap<>();
  private final ExecutorService readers =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "ratectl-dashboard-chain");
            thread.setDaemon(true);
            return thread;
          });
  private final BackgroundReading<ChainReader.State> state;

  ChainMonitor(ChainReader reader) {
    this.reader = reader;
    state =
        new BackgroundReading<>(reader::readState, STATE_INTERVAL, STATE_MAX_AGE, readers, clock);
  }

  StateView state() {
    return StateView.of(state.get());
  }

  /**
   * Returns the changes in one of a few fixed ranges. A read takes a request for each transaction,
   * so only a page that is being opened starts one, and not a page that is left open.
   */
  HistoryView history(Duration range, boolean isOpening) {
    BackgroundReading<EventTimeline> history = histories.computeIfAbsent(range, this::newHistory);
    return HistoryView.of(isOpening ? history.get() : history.peek());
  }

  private BackgroundReading<EventTimeline> newHistory(Duration range) {
    return new BackgroundReading<>(
        () -> reader.readHistory(clock.instant().minus(range)),
        HISTORY_INTERVAL,
        HISTORY_MAX_AGE,
        readers,
        clock);
  }

  @Override
  public void close() {
    readers.shutdownNow();
  }
}
