package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.shell.commands.operations.guard.RequestWindow.Batch;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the largest batch of a window down to the size of the second largest.
 *
 * <p>A gateway of 1.0.0 does not date its counts. When it reconnects to Redis, all that it allowed
 * in the meantime arrives as one batch, which looks exactly like a burst. Only a flood goes on in
 * the next batch. So of 100, 9,000 and 100, each counts as 100, while 100, 9,000 and 9,000 all
 * count in full.
 */
final class SpikeFilter {
  private final Duration window;
  private @Nullable Batch largest;
  private long secondLargest;

  SpikeFilter(Duration window) {
    this.window = window;
  }

  /** Returns what counts now: a part of this batch, and perhaps more of the largest before it. */
  List<Batch> add(Batch batch) {
    Batch earlier = largest;
    if (earlier == null || hasExpired(earlier, batch.to())) {
      largest = batch;
      secondLargest = 0;
      return List.of();
    }
    long smaller = Math.min(batch.requests(), earlier.requests());
    long confirmed = Math.max(0, smaller - secondLargest);
    secondLargest += confirmed;
    largest = batch.requests() >= earlier.requests() ? batch : earlier;
    return List.of(
        new Batch(earlier.from(), earlier.to(), confirmed),
        new Batch(batch.from(), batch.to(), smaller));
  }

  /** Returns the requests that it has cut from the window that ends now. */
  long doubtful(Instant now) {
    return largest == null || hasExpired(largest, now) ? 0 : largest.requests() - secondLargest;
  }

  void clear() {
    largest = null;
  }

  private boolean hasExpired(Batch batch, Instant now) {
    return batch.from().isBefore(now.minus(window));
  }
}
