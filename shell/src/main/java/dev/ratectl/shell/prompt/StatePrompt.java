package dev.ratectl.shell.prompt;

import dev.ratectl.shell.cli.Dispatcher;
import dev.ratectl.shell.command.Session;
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
final class StatePrompt implements PromptProvider, AutoCloseable {
  private static final long REDRAW_MILLIS = 50;
  private static final long LOOK_SECONDS = 30;

  private final LineReader reader;
  private final Lookout lookout;
  private final boolean colour;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private volatile AttributedString shown = AttributedString.EMPTY;

  @SuppressWarnings("FutureReturnValueIgnored") // Both run until the prompt closes.
  StatePrompt(Session session, LineReader reader) {
    this.reader = reader;
    this.lookout = new Lookout(session);
    this.colour = Dispatcher.hasColour(session);
    lookout.look();
    timer.scheduleWithFixedDelay(this::redraw, REDRAW_MILLIS, REDRAW_MILLIS, TimeUnit.MILLISECONDS);
    timer.scheduleWithFixedDelay(this::lookWhileIdle, LOOK_SECONDS, LOOK_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public AttributedString getPrompt() {
    shown = text();
    return shown;
  }

  /** Called after each command, which may have changed the profile or the pause. */
  void refresh() {
    lookout.look();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void lookWhileIdle() {
    if (reader.isReading()) {
      lookout.look();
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
    Lookout.Sight sight = lookout.sight();
    AttributedStringBuilder text = new AttributedStringBuilder();
    text.append(sight.name(), style(sight.mainnet() ? AttributedStyle.RED : AttributedStyle.CYAN));
    if (sight.mainnet()) {
      text.append(" [MAINNET]", style(AttributedStyle.RED));
    }
    if (!sight.state().isEmpty()) {
      text.append(" (" + sight.state() + ")", style(AttributedStyle.YELLOW));
    }
    return text.append("> ").toAttributedString();
  }

  private AttributedStyle style(int foreground) {
    return colour ? AttributedStyle.BOLD.foreground(foreground) : AttributedStyle.DEFAULT;
  }
}
