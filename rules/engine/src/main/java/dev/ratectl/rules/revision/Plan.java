package dev.ratectl.rules.revision;

import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.model.RuleSet;

/**
 * What a change would do, computed from one read of both stores.
 *
 * @param base MongoDB's newest revision
 * @param diff from the base's rules to the target
 */
public record Plan(Revision base, RuleSet target, RuleSetDiff diff, Drift drift) {
  /** Returns whether applying it creates a revision. If not, it at most republishes the base. */
  public boolean commits() {
    return !diff.isEmpty() || drift.needsNewRevision();
  }

  public boolean changesAnything() {
    return !diff.isEmpty() || drift.kind() != Drift.Kind.NONE;
  }

  /** Returns the number of the revision that is in effect once the plan is applied. */
  public long revision() {
    return commits() ? Math.max(base.number(), drift.published()) + 1 : base.number();
  }
}
