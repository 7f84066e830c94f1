package dev.ratectl.rules.revision;

import java.time.Instant;

/**
 * Identifies a revision without loading its rules. It includes the time, because a number can be
 * reused after MongoDB is restored from a backup.
 */
record Stamp(long number, Instant time) {
  static Stamp of(Revision revision) {
    return new Stamp(revision.number(), revision.time());
  }

  boolean supersedes(Stamp other) {
    return number > other.number || time.isAfter(other.time);
  }
}
