package dev.ratectl.rules.diff;

import java.util.List;

/**
 * What happens to one rule.
 *
 * @param fields those that differ; for a rule that comes or goes, all that it sets
 */
public record Change(Kind kind, String name, List<FieldChange> fields) {
  /** A rule's name is its identity, so a new name is one removal and one addition. */
  public enum Kind {
    ADDED,
    CHANGED,
    REMOVED
  }
}
