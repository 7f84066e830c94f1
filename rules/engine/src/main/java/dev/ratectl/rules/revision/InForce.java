package dev.ratectl.rules.revision;

import dev.ratectl.rules.match.RuleMatcher;
import org.jetbrains.annotations.ApiStatus;

/**
 * A revision together with its matcher.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public record InForce(Revision revision, RuleMatcher matcher) {
  public InForce(Revision revision) {
    this(revision, new RuleMatcher(revision.rules()));
  }
}
