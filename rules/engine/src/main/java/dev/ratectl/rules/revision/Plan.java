package dev.ratectl.rules.revision;

import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.model.RuleSet;

/**
 * What a change would do, worked out from one reading of both stores.
 *
 * @param base MongoDB's newest revision
 * @param diff from the base's rules to the target
 */
public record Plan(Revision base, RuleSet target, RuleSetDiff diff, Drift drift) {
  /** Whether applying it makes a revision. Otherwise it at most publishes the base. */
  public boolean commits() {
    return !diff.isEmpty() || drift.needsNewRevision();
  }

  public boolean changesAnything() {
    return !diff.isEmpty() || drift.kind() != Drift.Kind.NONE;
  }

  /** The number that is in force once it is applied. */
  public long revision() {
    return commits() ? Math.max(base.number(), drift.published()) + 1 : base.number();
  }
}
