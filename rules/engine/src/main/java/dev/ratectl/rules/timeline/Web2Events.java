package dev.ratectl.rules.timeline;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.diff.Change;
import dev.ratectl.rules.diff.FieldChange;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.revision.RevisionHistory;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.PluralNouns;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the Web2 plane's records into events. */
final class Web2Events {
  private static final int MAX_CHANGES_NAMED = 3;
  private static final Set<String> ADDRESS_LISTS = Set.of("allow", "deny");

  private Web2Events() {}

  /**
   * Describes a pause or a resume.
   *
   * @param wasPaused the state just before, or null if that is not known
   */
  static TimelineEvent ofPause(Incident incident, @Nullable Boolean wasPaused) {
    Boolean changed = wasPaused == null ? null : wasPaused != incident.active();
    return new TimelineEvent(
        incident.time(),
        TimelineEvent.WEB2,
        incident.active() ? TimelineEvent.PAUSE : TimelineEvent.RESUME,
        TimelineEvent.EVERYONE,
        incident.author(),
        incident.reason(),
        null,
        Objects.equals(changed, false) ? "no change needed" : null,
        null,
        changed,
        null);
  }

  /** Describes a block or an unblock. */
  static TimelineEvent ofBlock(Incident incident) {
    Subject subject = incident.subject();
    return new TimelineEvent(
        incident.time(),
        TimelineEvent.WEB2,
        incident.active() ? TimelineEvent.BLOCK : TimelineEvent.UNBLOCK,
        subject instanceof Subject.User user
            ? user.id()
            : ((Subject.Network) subject).block().toString(),
        incident.author(),
        incident.reason(),
        subject instanceof Subject.User ? "user" : "ip",
        describeTerm(incident.time(), incident.until()),
        incident.until(),
        null,
        null);
  }

  static TimelineEvent ofList(BlockListChange change) {
    boolean blocks =
        change.kind() == BlockListChange.Kind.APPLIED
            || change.kind() == BlockListChange.Kind.REPLACED;
    Instant until = blocks ? change.until() : null;
    String term = describeTerm(change.time(), until);
    boolean isHeader = BlockList.headerNamed(change.list()) != null;
    return new TimelineEvent(
        change.time(),
        TimelineEvent.WEB2,
        blocks ? TimelineEvent.BLOCK : TimelineEvent.UNBLOCK,
        change.list(),
        change.author(),
        change.reason(),
        isHeader ? "header" : TimelineEvent.LIST,
        isHeader ? term : describeSize(change) + (term == null ? "" : ", " + term),
        until,
        null,
        null);
  }

  static TimelineEvent ofRevision(RevisionHistory.Entry revision) {
    RuleSetDiff diff = revision.diff();
    return new TimelineEvent(
        revision.time(),
        TimelineEvent.WEB2,
        TimelineEvent.RULES,
        "revision " + revision.number(),
        revision.author(),
        revision.reason(),
        null,
        diff == null ? null : summarise(diff),
        null,
        diff == null ? null : !diff.isEmpty(),
        null);
  }

  private static String describeSize(BlockListChange change) {
    return switch (change.kind()) {
      case APPLIED -> entries(change.entries());
      case REPLACED ->
          String.format(
              Locale.ROOT,
              "replaced by %s, with %,d added and %,d removed",
              entries(change.entries()),
              change.added(),
              change.removed());
      case REDUCED ->
          String.format(
              Locale.ROOT,
              "%,d of its %s",
              change.removed(),
              entries(change.removed() + change.entries()));
      case LIFTED -> "the whole list, of " + entries(change.removed());
    };
  }

  private static String entries(int count) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? "entry" : "entries");
  }

  private static @Nullable String describeTerm(Instant from, @Nullable Instant until) {
    return until == null ? null : "for " + Durations.format(Duration.between(from, until));
  }

  /** Names a few changes, and counts many: {@code changed rule login (limit from 5 to 2)}. */
  private static String summarise(RuleSetDiff diff) {
    List<String> parts = new ArrayList<>();
    if (diff.changes().size() <= MAX_CHANGES_NAMED) {
      diff.changes().forEach(change -> parts.add(describe(change)));
    } else {
      addCount(parts, "added", diff.added().size(), "rule");
      addCount(parts, "changed", diff.changed().size(), "rule");
      addCount(parts, "removed", diff.removed().size(), "rule");
    }
    if (diff.settings().size() <= MAX_CHANGES_NAMED) {
      diff.settings().forEach(setting -> parts.add(describeSetting(setting)));
    } else {
      addCount(parts, "changed", countSettings(diff, "allow"), "allowed network");
      addCount(parts, "changed", countSettings(diff, "deny"), "denied network");
      diff.settings().stream()
          .filter(setting -> !ADDRESS_LISTS.contains(setting.field()))
          .forEach(setting -> parts.add(describe(setting)));
    }
    return parts.isEmpty() ? "the same rules as before" : String.join("; ", parts);
  }

  private static String describe(Change change) {
    return switch (change.kind()) {
      case ADDED -> "added rule " + change.name();
      case REMOVED -> "removed rule " + change.name();
      case CHANGED ->
          "changed rule %s (%s)"
              .formatted(
                  change.name(),
                  String.join(", ", change.fields().stream().map(Web2Events::describe).toList()));
    };
  }

  private static String describeSetting(FieldChange setting) {
    if (!ADDRESS_LISTS.contains(setting.field())) {
      return describe(setting);
    }
    return setting.after() == null
        ? "removed " + setting.before() + " from " + setting.field()
        : "added " + setting.after() + " to " + setting.field();
  }

  private static String describe(FieldChange field) {
    return "%s from %s to %s"
        .formatted(
            field.field(),
            requireNonNullElse(field.before(), "none"),
            requireNonNullElse(field.after(), "none"));
  }

  private static long countSettings(RuleSetDiff diff, String field) {
    return diff.settings().stream().filter(setting -> setting.field().equals(field)).count();
  }

  private static void addCount(List<String> parts, String verb, long count, String noun) {
    if (count > 0) {
      parts.add(verb + " " + PluralNouns.count(count, noun));
    }
  }
}
