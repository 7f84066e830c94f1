package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.StoredRuleSetCodec;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.source.LogSource;
import dev.ratectl.rules.suggest.EvidenceFile;
import dev.ratectl.rules.suggest.LimitSuggester;
import dev.ratectl.rules.suggest.Percentile;
import dev.ratectl.rules.suggest.RuleProposer;
import dev.ratectl.rules.suggest.SuggestionResult;
import dev.ratectl.shell.commands.support.ExportFile;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.commands.web2.support.LogArguments;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.LongConsumer;

/** {@code rules suggest}. */
final class RulesSuggestCommand implements Command {
  private static final Option<Path> FILE =
      Option.of("file", "FILE", ValueType.FILE, "Suggest limits for the rules in this file");
  private static final Option<Percentile> PERCENTILE =
      Option.of(
              "percentile",
              "P",
              ValueType.of(Percentile::parse),
              "Which percentile of the callers' peaks to suggest, such as 99.9")
          .orElse("99");
  private static final Option<Long> TOP =
      Option.of(
              "top",
              "N",
              ValueType.number(1, 1000),
              "How many denied callers to list for each rule")
          .orElse("5");

  /** The rule file alone, for {@code --to -}. */
  record PrintedFile(RuleSet rules, String yaml) implements CommandResult.ReadOnly {
    @Override
    public Object json() {
      return new RuleFileOutput.Printed(rules).json();
    }

    @Override
    public void describe(TextOutput text) {
      text.data(yaml);
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules suggest", "Suggest limits, or a first rule set, from access logs")
        .detail(
            "A caller's peak is the most requests that it made in one window. The suggested"
                + " limit is a percentile of the peaks. It needs no server, and changes no live rule.")
        .detail(
            "Without --file, it proposes shadow rules for sign-in and for the busiest paths. --to"
                + " saves the rules with the suggested limits, and the evidence as comments.")
        .with(LogArguments.LOGS, FILE, PERCENTILE, ExportFile.TO, TOP)
        .with(LogArguments.OPTIONS)
        .example("rules suggest access.log --to rules.yaml")
        .example("rules suggest access.log access.log.1.gz --file rules.yaml --percentile 99.9");
  }

  @Override
  public CommandResult run(Invocation call) {
    LogArguments logs = LogArguments.open(call, LogArguments.LOGS, FILE);
    ExportFile file = ExportFile.find(call).orElse(null);
    if (file != null && isOneOf(logs, file.path())) {
      throw CommandException.badInput(
          "--to: " + file.path() + " is one of the logs. Name another file for the rules.");
    }
    Optional<RuleSet> present = call.find(FILE).map(path -> new InputFile(path).readRules(call));
    Percentile percentile = call.get(PERCENTILE);
    int top = call.get(TOP).intValue();
    LongConsumer progress = logs.progress("Reading");
    SuggestionResult result =
        present
            .map(rules -> LimitSuggester.run(logs.log(), rules, percentile, top, progress))
            .orElseGet(() -> RuleProposer.run(logs.log(), percentile, top, progress));
    result.warnings().forEach(call.console()::warn);

    boolean proposed = present.isEmpty();
    if (!call.has(ExportFile.TO)) {
      return new RulesSuggestReport(result, proposed, null, false);
    }
    // Part of a log gives limits that may be too low, and a file would outlive the error.
    Optional<CommandException> unreadLog = LogArguments.problem(result.log());
    if (unreadLog.isPresent()) {
      throw unreadLog.get().followedBy("No rule file was written.");
    }
    String yaml = proposed ? EvidenceFile.ofProposal(result) : EvidenceFile.ofNewLimits(result);
    if (file == null) {
      return new PrintedFile(result.rules(), yaml);
    }
    file.save(call, file.isJson() ? StoredRuleSetCodec.write(result.rules()) + "\n" : yaml);
    return new RulesSuggestReport(result, proposed, file.path(), call.isDryRun());
  }

  private static boolean isOneOf(LogArguments logs, Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    Object identity = LogSource.of(file).identity();
    return logs.log().sources().stream().anyMatch(log -> log.identity().equals(identity));
  }
}
