package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.diff.Change;
import dev.ratectl.rules.diff.FieldChange;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * Prints the difference between two rule sets. The +, - and ~ marks keep it readable without
 * colour.
 */
final class RuleDiffFormatter {
  private RuleDiffFormatter() {}

  static void write(RuleSetDiff diff, TextOutput text) {
    for (Change change : diff.changes()) {
      switch (change.kind()) {
        case ADDED -> text.line(Style.GOOD.of("+ " + change.name()), "  ", allFields(change));
        case REMOVED -> text.line(Style.BAD.of("- " + change.name()), "  ", allFields(change));
        case CHANGED -> {
          text.line(Style.WARN.of("~ " + change.name()));
          change
              .fields()
              .forEach(field -> text.line("    ", field.field(), ": ", beforeAndAfter(field)));
        }
      }
    }
    for (FieldChange setting : diff.settings()) {
      if (setting.before() == null) {
        text.line(Style.GOOD.of("+ " + setting.field()), ": ", setting.after());
      } else if (setting.after() == null) {
        text.line(Style.BAD.of("- " + setting.field()), ": ", setting.before());
      } else {
        text.line(Style.WARN.of("~ " + setting.field()), ": ", beforeAndAfter(setting));
      }
    }
  }

  /** For example {@code 1 added, 2 removed, 1 setting changed}. */
  static String summary(RuleSetDiff diff) {
    List<String> parts = new ArrayList<>();
    for (Change.Kind kind : Change.Kind.values()) {
      long count = diff.changes().stream().filter(change -> change.kind() == kind).count();
      if (count > 0) {
        parts.add(count + " " + kind.name().toLowerCase(Locale.ROOT));
      }
    }
    if (!diff.settings().isEmpty()) {
      parts.add(RulesCommands.pluralise(diff.settings().size(), "setting") + " changed");
    }
    return parts.isEmpty() ? "no rule changes" : String.join(", ", parts);
  }

  private static Style.Span allFields(Change change) {
    List<String> fields = new ArrayList<>();
    for (FieldChange field : change.fields()) {
      fields.add(field.field() + ": " + (field.after() == null ? field.before() : field.after()));
    }
    return Style.FAINT.of(String.join("  ", fields));
  }

  private static String beforeAndAfter(FieldChange field) {
    return Objects.requireNonNullElse(field.before(), "(not set)")
        + " -> "
        + Objects.requireNonNullElse(field.after(), "(not set)");
  }
}
