package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.QuotedText;
import java.time.Duration;

/** The time that a limit is counted over: whole seconds, from one second to 366 days. */
public record Window(long seconds) {
  public static final long MAX_SECONDS = 366 * 86_400L;

  public Window {
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw RulesException.badInput(
          "a window of " + seconds + " seconds is out of range. Give one from 1s to 366d.");
    }
  }

  public static Window parse(String text) {
    Duration duration = Durations.parseWindow(text);
    if (duration.toMillisPart() != 0) {
      throw RulesException.badInput(
          QuotedText.of(text)
              + " is not a whole number of seconds. Give a window from 1s to 366d.");
    }
    return new Window(duration.toSeconds());
  }

  public long millis() {
    return seconds * 1000;
  }

  @Override
  public String toString() {
    return Durations.format(Duration.ofSeconds(seconds));
  }
}
