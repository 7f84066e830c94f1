package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.dispatch.CommandDispatcher;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jline.reader.LineReader;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;
import org.springframework.shell.jline.PromptProvider;

/**
 * The prompt's text, such as {@code sandbox (paused)>}. It shows the last known status, and is
 * redrawn when the poller finds a change.
 */
final class StatusPromptProvider implements PromptProvider, AutoCloseable {
  private static final long REDRAW_MILLIS = 50;
  private static final long POLL_SECONDS = 30;

  private final LineReader reader;
  private final PromptStatusPoller poller;
  private final boolean colour;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private volatile AttributedString shown = AttributedString.EMPTY;

  @SuppressWarnings("FutureReturnValueIgnored") // Both run until the prompt closes.
  StatusPromptProvider(ShellSession session, LineReader reader) {
    this.reader = reader;
    this.poller = new PromptStatusPoller(session);
    this.colour = CommandDispatcher.hasColour(session);
    poller.poll();
    timer.scheduleWithFixedDelay(this::redraw, REDRAW_MILLIS, REDRAW_MILLIS, TimeUnit.MILLISECONDS);
    timer.scheduleWithFixedDelay(this::pollWhileIdle, POLL_SECONDS, POLL_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public AttributedString getPrompt() {
    shown = text();
    return shown;
  }

  /** Called after each command, which may have changed the profile or the pause. */
  void refresh() {
    poller.pollAfterCommand();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void pollWhileIdle() {
    if (reader.isReading()) {
      poller.poll();
    }
  }

  private void redraw() {
    AttributedString now = text();
    if (!now.equals(shown) && reader.isReading() && reader instanceof LineReaderImpl editor) {
      try {
        editor.setPrompt(now.toAnsi(reader.getTerminal()));
        reader.callWidget(LineReader.REDISPLAY);
        reader.getTerminal().flush();
        shown = now;
      } catch (IllegalStateException lineWasEntered) {
        // The next prompt will show the new status.
      }
    }
  }

  private AttributedString text() {
    PromptStatusPoller.PromptStatus status = poller.status();
    AttributedStringBuilder text = new AttributedStringBuilder();
    text.append(
        status.name(), style(status.mainnet() ? AttributedStyle.RED : AttributedStyle.CYAN));
    if (status.mainnet()) {
      text.append(" [MAINNET]", style(AttributedStyle.RED));
    }
    if (!status.state().isEmpty()) {
      text.append(" (" + status.state() + ")", style(AttributedStyle.YELLOW));
    }
    return text.append("> ").toAttributedString();
  }

  private AttributedStyle style(int foreground) {
    return colour ? AttributedStyle.BOLD.foreground(foreground) : AttributedStyle.DEFAULT;
  }
}
