package dev.ratectl.rules.revision;

import java.time.Instant;

/**
 * Identifies a revision without loading its rules. It includes the time, because a number can be
 * reused after MongoDB is restored from a backup.
 */
record RevisionStamp(long number, Instant time) {
  static RevisionStamp of(Revision revision) {
    return new RevisionStamp(revision.number(), revision.time());
  }

  boolean supersedes(RevisionStamp other) {
    return number > other.number || time.isAfter(other.time);
  }
}
