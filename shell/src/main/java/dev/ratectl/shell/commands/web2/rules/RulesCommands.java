package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.text.PluralNouns;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The {@code rules} commands. */
public final class RulesCommands {
  static final Option<Path> FILE =
      Option.argument(
          "FILE", ValueType.FILE, "A rule file or an APIShield export, or - for standard input");
  static final Option<String> NAME =
      Option.argument(
          "NAME",
          ValueType.TEXT.completedFrom(ValueType.CompletionSource.RULES),
          "The rule's name");
  static final ValueType<Long> REVISION = ValueType.number(0, Long.MAX_VALUE);

  private RulesCommands() {}

  public static List<Command> all() {
    return List.of(
        new RulesValidateCommand(),
        new RulesDiffCommand(),
        new RulesSyncCommand(),
        new RulesListCommand(),
        new RulesExportCommand(),
        new RulesHistoryCommand(),
        new RulesRollbackCommand(),
        new RulesAddCommand(),
        new RulesSetCommand(),
        new RulesRemoveCommand(),
        new RulesEnableDisableCommand(true),
        new RulesEnableDisableCommand(false),
        new RulesImportCommand(),
        new RulesExplainCommand(),
        new RulesReplayCommand(),
        new RulesSuggestCommand());
  }

  static Revisions revisions(Invocation call) {
    return Web2Connection.of(call).plane().revisions();
  }

  /** Reads the live rules for a command whose {@code --file} can take their place. */
  static Revision liveOrSuggestFile(Invocation call, Function<Revisions, Revision> read) {
    try {
      return read.apply(revisions(call));
    } catch (RulesException e) {
      throw CommandException.of(e)
          .followedBy("You can also give a rule file with --file, which needs no server.");
    }
  }

  /** Saves the names of the live rules for tab completion. */
  static void cacheNamesForCompletion(Invocation call, RuleSet live) {
    CompletionCache.RULES.replace(call, live.rules().stream().map(Rule::name).toList());
  }

  static String pluralise(long number, String noun) {
    return PluralNouns.count(number, noun);
  }
}
