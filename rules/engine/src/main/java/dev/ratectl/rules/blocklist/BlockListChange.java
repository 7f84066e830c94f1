package dev.ratectl.rules.blocklist;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What one command did to one list. The names of the components are part of the stored format.
 *
 * @param entries how many the list has afterwards
 * @param until when the list ends afterwards; null if it has no end, or was lifted
 */
public record BlockListChange(
    Kind kind,
    String list,
    int entries,
    int added,
    int removed,
    @Nullable Instant until,
    String author,
    Instant time,
    @Nullable String reason) {
  /** A list that reaches its end leaves no change of its own. */
  public enum Kind {
    /** No list of this name was in effect. */
    APPLIED,
    /** The list was applied again, with other entries or another end. */
    REPLACED,
    /** Some entries were unblocked, and the others stay. */
    REDUCED,
    /** The whole list was lifted, or its last entry was unblocked. */
    LIFTED
  }
}
