package dev.ratectl.rules.timeline;

import org.jspecify.annotations.Nullable;

/**
 * Something that an audit could not see.
 *
 * @param text sentences that say what may be missing. They quote nobody's text
 * @param why a message that may quote a server, and is therefore untrusted
 * @param cause the error, if a server could not be read
 */
public record HistoryGap(String text, @Nullable String why, @Nullable RuntimeException cause) {
  public HistoryGap(String text) {
    this(text, null, null);
  }

  public HistoryGap(String text, RuntimeException cause) {
    this(text, cause.getMessage(), cause);
  }

  public String describe() {
    return why == null ? text : text + " " + why;
  }
}
