package dev.ratectl.rules.revision;

import dev.ratectl.rules.model.RuleSet;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A whole rule set as someone committed it.
 *
 * @param number starts at 1, with gaps only where drift was repaired; 0 means no revision yet
 */
public record Revision(
    long number, RuleSet rules, String author, Instant time, @Nullable String reason) {
  /** The state before the first change. */
  public static final Revision NONE = new Revision(0, RuleSet.EMPTY, "", Instant.EPOCH, null);
}
