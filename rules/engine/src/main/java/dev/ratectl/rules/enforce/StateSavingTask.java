package dev.ratectl.rules.enforce;

import dev.ratectl.rules.saved.StateKeeper;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Saves an enforcer's state on its own thread, so that a slow disk delays no request or poll. */
final class StateSavingTask {
  private static final Duration INTERVAL = Duration.ofMillis(100);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(2);

  private final StateKeeper keeper;
  private final List<PeriodicTask> storeReaders;
  private final PeriodicTask task;

  StateSavingTask(StateKeeper keeper, List<PeriodicTask> storeReaders) {
    this.keeper = keeper;
    this.storeReaders = storeReaders;
    task = new PeriodicTask("save", INTERVAL, () -> keeper.saveIfDue(storesReadAt()));
  }

  void load() {
    keeper.load();
  }

  /** Call it once the stores have had their chance to answer. */
  void start() {
    keeper.logAgeIfInUse();
    task.start();
  }

  @Nullable Instant savedAtIfInUse() {
    return keeper.savedAtIfInUse();
  }

  void stop() {
    task.stop(STOP_TIMEOUT);
    keeper.saveIfChanged(storesReadAt());
  }

  private Instant storesReadAt() {
    return Collections.min(storeReaders.stream().map(PeriodicTask::lastSuccessStart).toList());
  }
}
