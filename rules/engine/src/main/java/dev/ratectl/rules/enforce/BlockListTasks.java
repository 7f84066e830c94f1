package dev.ratectl.rules.enforce;

import dev.ratectl.rules.blocklist.LiveBlockLists;
import dev.ratectl.rules.blocklist.LoadedBlockLists;
import dev.ratectl.rules.saved.BlockListKeeper;
import dev.ratectl.rules.saved.StateLocation;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an enforcer's block lists current on threads of their own, so that a large or damaged list
 * never delays a pause.
 */
final class BlockListTasks {
  private static final Duration FIRST_REPAIR_WAIT = Duration.ofSeconds(2);

  private final LiveBlockLists lists;
  private final @Nullable BlockListKeeper keeper;
  private final PeriodicTask pollTask;
  private final PeriodicTask repairTask;
  private final CountDownLatch firstRepair = new CountDownLatch(1);
  private long startedAt;

  BlockListTasks(LiveBlockLists lists, @Nullable StateLocation savedState) {
    this.lists = lists;
    keeper = savedState == null ? null : new BlockListKeeper(savedState, lists);
    pollTask = new PeriodicTask("watch-lists", StoreFollower.POLL_INTERVAL, this::poll);
    repairTask = new PeriodicTask("repair-lists", StoreFollower.REPAIR_INTERVAL, this::repair);
  }

  /**
   * Loads the lists from disk and from Redis before it returns, so that no listed caller slips in.
   */
  void start(boolean redisReachable) {
    if (keeper != null) {
      keeper.load();
    }
    if (redisReachable) {
      pollTask.runOnce();
    }
    startedAt = System.nanoTime();
    pollTask.start();
    repairTask.start();
    repairTask.wake();
  }

  /** Waits briefly for MongoDB, because Redis may be empty or hold an old snapshot. */
  void awaitFirstRepair() {
    try {
      long left = FIRST_REPAIR_WAIT.toNanos() - (System.nanoTime() - startedAt);
      var unused = firstRepair.await(left, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  void wake() {
    pollTask.wake();
  }

  LoadedBlockLists enforced() {
    return lists.enforced();
  }

  List<PeriodicTask> tasks() {
    return List.of(pollTask, repairTask);
  }

  @Nullable Instant savedAtIfInUse() {
    return keeper == null ? null : keeper.savedAtIfInUse();
  }

  void stop() {
    tasks().forEach(task -> task.stop(Duration.ZERO));
    save();
  }

  private void poll() {
    if (lists.poll()) {
      repairTask.wake();
    }
    save();
  }

  private void repair() {
    try {
      lists.repair();
    } finally {
      firstRepair.countDown();
      save();
    }
  }

  private void save() {
    if (keeper != null) {
      keeper.saveIfChanged();
    }
  }
}
