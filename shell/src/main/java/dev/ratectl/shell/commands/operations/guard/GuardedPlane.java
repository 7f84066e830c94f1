package dev.ratectl.shell.commands.operations.guard;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and pauses one plane. Each call has its own timeout. It is for one thread at a time. */
interface GuardedPlane {
  /**
   * What is new since the last poll.
   *
   * @param now by the plane's own clock, which also dates the batches
   * @param doubtful further requests of the window that ends now, which may really be older
   * @param restarted whether a pause or a resume has made all earlier batches irrelevant
   * @param changes what others have done to the pause and the roles, and any gap in the count
   */
  record Reading(
      Instant now,
      List<RequestWindow.Batch> batches,
      long doubtful,
      boolean paused,
      boolean restarted,
      List<GuardEvent> changes,
      Coverage coverage) {}

  /**
   * How much of the traffic a reading covers.
   *
   * @param blindSpot why some or all requests cannot be seen, or null
   * @param lag how far the counting is behind, or null if it keeps up
   * @param hasMore whether to poll again without waiting
   */
  record Coverage(@Nullable String blindSpot, @Nullable String lag, boolean hasMore) {
    static final Coverage COMPLETE = new Coverage(null, null, false);

    boolean isComplete() {
      return blindSpot == null && lag == null;
    }
  }

  /**
   * A pause that is in effect.
   *
   * @param changed false if someone else had just paused
   * @param signature null on Web2
   */
  record Pause(boolean changed, @Nullable String signature, @Nullable String warning) {}

  /** {@code chain} or {@code web2}, as in {@code --plane}. */
  String id();

  /** The name in a sentence, such as "the Web2 plane". */
  String name();

  /** Starts counting from now, and returns whether the plane is paused. */
  boolean start();

  /** Throws unless a pause would work right now. Nothing changes. */
  void checkCanPause();

  Reading poll();

  Pause pause(String reason);
}
