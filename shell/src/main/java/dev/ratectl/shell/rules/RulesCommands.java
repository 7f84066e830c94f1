package dev.ratectl.shell.rules;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Known;
import dev.ratectl.shell.web2.Web2Connection;
import java.nio.file.Path;
import java.util.List;

/** The {@code rules} commands. */
public final class RulesCommands {
  static final Option<Path> FILE =
      Option.argument(
          "FILE", Value.FILE, "A rule file or an APIShield export, or - for standard input");
  static final Option<String> NAME =
      Option.argument("NAME", Value.TEXT.from(Value.Source.RULES), "The rule's name");
  static final Value<Long> REVISION = Value.number(0, Long.MAX_VALUE);

  private RulesCommands() {}

  public static List<Command> all() {
    return List.of(
        new RulesValidate(),
        new RulesDiff(),
        new RulesSync(),
        new RulesList(),
        new RulesExport(),
        new RulesHistory(),
        new RulesRollback(),
        new RulesAdd(),
        new RulesSet(),
        new RulesRemove(),
        new RulesSwitch(true),
        new RulesSwitch(false),
        new RulesImport(),
        new RulesExplain(),
        new RulesReplay());
  }

  static Revisions revisions(Invocation call) {
    return Web2Connection.of(call).plane().revisions();
  }

  /** Saves the names of the live rules for tab completion. */
  static void remember(Invocation call, RuleSet live) {
    Known.RULES.replace(call, live.rules().stream().map(Rule::name).toList());
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
