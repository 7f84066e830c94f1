package dev.ratectl.rules.diff;

import java.util.List;

/**
 * The change to one rule.
 *
 * @param fields the fields that differ; for an added or removed rule, all the fields that it sets
 */
public record Change(Kind kind, String name, List<FieldChange> fields) {
  /** A rule is identified by its name, so a rename is one removal and one addition. */
  public enum Kind {
    ADDED,
    CHANGED,
    REMOVED
  }
}
