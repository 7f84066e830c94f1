package dev.ratectl.rules.revision;

import java.time.Instant;

/** Tells revisions apart without their rules. A restore of MongoDB can make a number recur. */
record Stamp(long number, Instant time) {
  static Stamp of(Revision revision) {
    return new Stamp(revision.number(), revision.time());
  }

  boolean supersedes(Stamp other) {
    return number > other.number || time.isAfter(other.time);
  }
}
