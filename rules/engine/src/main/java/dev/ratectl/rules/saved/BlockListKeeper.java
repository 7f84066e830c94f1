package dev.ratectl.rules.saved;

import dev.ratectl.rules.blocklist.LiveBlockLists;
import dev.ratectl.rules.blocklist.LoadedBlockLists;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does for the block lists what {@link StateKeeper} does for the rest. They have a file of their
 * own, so that saving a pause never waits for them.
 */
public final class BlockListKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(BlockListKeeper.class);
  private static final Duration RETRY_INTERVAL = Duration.ofSeconds(5);

  private final StateFile file;
  private final LiveBlockLists lists;
  private volatile @Nullable Instant loadedSavedAt;
  private LoadedBlockLists lastSaved;
  private long retryAtNanos = System.nanoTime();
  private boolean failing;

  public BlockListKeeper(StateLocation location, LiveBlockLists lists) {
    this.file = new StateFile(location.forBlockLists());
    this.lists = lists;
    lastSaved = lists.enforced();
  }

  /** Reads the file, if there is one. Call it before any store is asked. */
  public synchronized void load() {
    try {
      file.read(SavedBlockLists::read)
          .ifPresent(
              saved -> {
                lists.startFrom(saved.lists());
                lastSaved = saved.lists();
                loadedSavedAt = saved.savedAt();
              });
    } catch (IOException e) {
      failing = e instanceof UnusableStateException unusable && unusable.isNewerFormat();
      LOG.warn("The saved block lists in {} are ignored. {}", file.path(), StateFile.describe(e));
    }
  }

  /** Returns when the lists were saved, for as long as any of them is deciding, and then null. */
  public @Nullable Instant savedAtIfInUse() {
    return lists.usesSaved() && !lists.enforced().isEmpty() ? loadedSavedAt : null;
  }

  /** Saves the lists if they have changed, unless another enforcer has saved newer ones. */
  public synchronized void saveIfChanged() {
    LoadedBlockLists current = lists.enforced();
    long sequence = current.catalogue().sequence();
    boolean same =
        sequence == lastSaved.catalogue().sequence()
            && current.entries().equals(lastSaved.entries());
    if (same || System.nanoTime() - retryAtNanos < 0) {
      return;
    }
    try {
      if (file.readHeader(SavedBlockLists::readSequence).orElse(0L) > sequence
          && !lists.isSettled()) {
        return;
      }
      file.write(source -> new SavedBlockLists(Instant.now(), current).write(source));
      if (sequence < lastSaved.catalogue().sequence() && !lastSaved.isEmpty()) {
        LOG.warn(
            "This process no longer enforces the block lists from its saved state, which the stores do not have. If the stores lost their data by accident, apply the lists again.");
      }
      lastSaved = current;
      failing = false;
    } catch (IOException | RuntimeException e) {
      if (!failing) {
        LOG.warn(
            "The block lists cannot be saved in {}, so a restart while the stores are down would not have the current ones. {}",
            file.path(),
            StateFile.describe(e));
      }
      failing = true;
      retryAtNanos = System.nanoTime() + RETRY_INTERVAL.toNanos();
    }
  }
}
