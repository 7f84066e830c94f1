package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.dashboard.BackgroundReading.Sample;
import dev.ratectl.gateway.dashboard.BackgroundReading.Snapshot;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** What the dashboard knows of the chain plane. Nothing here waits for a node. */
final class ChainMonitor implements AutoCloseable {
  private static final Duration STATE_INTERVAL = Duration.ofSeconds(5);
  private static final Duration STATE_MAX_AGE = Duration.ofSeconds(20);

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

  private final ExecutorService readers =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "ratectl-dashboard-chain");
            thread.setDaemon(true);
            return thread;
          });
  private final BackgroundReading<ChainReader.State> state;

  ChainMonitor(ChainReader reader) {
    InstantSource clock = InstantSource.system();
    state =
        new BackgroundReading<>(reader::readState, STATE_INTERVAL, STATE_MAX_AGE, readers, clock);
  }

  StateView state() {
    return StateView.of(state.get());
  }

  @Override
  public void close() {
    readers.shutdownNow();
  }
}
