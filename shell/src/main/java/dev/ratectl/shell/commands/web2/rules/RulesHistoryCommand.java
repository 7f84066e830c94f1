package dev.ratectl.shell.commands.web2.rules;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code rules history}. */
final class RulesHistoryCommand implements Command {
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", ValueType.number(1, 1000), "How many revisions to list").orElse("20");
  private static final Option<Boolean> DIFF =
      Option.flag("diff", "Show each field that a revision changed");

  record Entry(
      long revision,
      Instant time,
      String author,
      @Nullable String reason,
      List<String> added,
      List<String> changed,
      List<String> removed,
      @JsonIgnore RuleSetDiff diff) {
    static Entry of(Revision revision, Revision previous) {
      RuleSetDiff diff = RuleSetDiff.between(previous.rules(), revision.rules());
      return new Entry(
          revision.number(),
          revision.time(),
          revision.author(),
          revision.reason(),
          diff.added(),
          diff.changed(),
          diff.removed(),
          diff);
    }
  }

  record History(List<Entry> revisions, @JsonIgnore boolean withDiffs)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      if (revisions.isEmpty()) {
        text.paragraph("There are no revisions yet. Create the first with `rules sync FILE`.");
        return;
      }
      if (!withDiffs) {
        text.table("REVISION", "TIME", "AUTHOR", "CHANGE", "REASON");
      }
      for (Entry entry : revisions) {
        Instant time = entry.time().truncatedTo(ChronoUnit.SECONDS);
        if (withDiffs) {
          String reason = entry.reason() == null ? "" : ": " + entry.reason();
          text.heading(
              "Revision " + entry.revision() + ", " + time + ", " + entry.author() + reason);
          RuleDiffFormatter.write(entry.diff(), text);
        } else {
          String change = RuleDiffFormatter.summary(entry.diff());
          text.row(entry.revision(), time, entry.author(), change, entry.reason());
        }
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules history", "List the revisions, with their authors and reasons")
        .with(LIMIT, DIFF)
        .example("rules history")
        .example("rules history --limit 1 --diff");
  }

  @Override
  public CommandResult run(Invocation call) {
    Revisions revisions = RulesCommands.revisions(call);
    List<Entry> entries = new ArrayList<>();
    // Revisions are read one at a time, because each holds a whole rule set.
    Revision revision = revisions.current();
    while (revision.number() > 0 && entries.size() < call.get(LIMIT)) {
      Revision previous =
          revisions.history(revision.number(), 1).stream().findFirst().orElse(Revision.NONE);
      entries.add(Entry.of(revision, previous));
      revision = previous;
    }
    return new History(entries, call.has(DIFF));
  }
}
