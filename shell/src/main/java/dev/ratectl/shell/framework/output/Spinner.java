package dev.ratectl.shell.framework.output;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** A progress indicator on one line of a terminal. It appears only after a short delay. */
final class Spinner {
  private static final String FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
  private static final String ERASE_LINE = "\r\033[K";
  private static final int BAR_WIDTH = 20;
  private static final long DELAY_NANOS = 400_000_000;

  private final PrintWriter err;
  private @Nullable Thread painter;
  private String label = "";
  private long quietSince;
  private boolean shown;

  Spinner(PrintWriter err) {
    this.err = err;
  }

  static String bar(long done, long total) {
    int filled = total <= 0 ? BAR_WIDTH : (int) (Math.min(done, total) * BAR_WIDTH / total);
    long percent = total <= 0 ? 100 : Math.min(done, total) * 100 / total;
    return "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled) + " " + percent + "%";
  }

  synchronized void show(String text) {
    label = text;
    if (painter == null) {
      quietSince = System.nanoTime();
      painter = new Thread(this::spin, "spinner");
      painter.setDaemon(true);
      painter.start();
    }
  }

  synchronized void stop() {
    painter = null;
    erase();
  }

  /**
   * Erases the spinner before other output. The caller writes that output while it holds this
   * object's lock.
   */
  synchronized void erase() {
    quietSince = System.nanoTime();
    if (shown) {
      err.print(ERASE_LINE);
      err.flush();
      shown = false;
    }
  }

  private synchronized void spin() {
    try {
      for (int frame = 0; Thread.currentThread().equals(painter); frame++) {
        if (System.nanoTime() - quietSince > DELAY_NANOS) {
          // Line wrapping is turned off here, because a second row could not be erased.
          char glyph = FRAMES.charAt(frame % FRAMES.length());
          err.print(ERASE_LINE + "\033[?7l" + glyph + " " + label + "\033[?7h");
          err.flush();
          shown = true;
        }
        wait(90);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
