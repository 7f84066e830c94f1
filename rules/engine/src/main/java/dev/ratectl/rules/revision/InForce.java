package dev.ratectl.rules.revision;

import dev.ratectl.rules.match.RuleMatcher;

/** A revision together with its matcher. */
public record InForce(Revision revision, RuleMatcher matcher) {
  public InForce(Revision revision) {
    this(revision, new RuleMatcher(revision.rules()));
  }
}
