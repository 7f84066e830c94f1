package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.LogReplay;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.commands.support.ReportFile;
import dev.ratectl.shell.commands.web2.rules.ReplayReportLayout.Sources;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.commands.web2.support.LogArguments;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** {@code rules replay}. */
final class RulesReplayCommand implements Command {
  private static final Option<Path> FILE =
      Option.of("file", "FILE", ValueType.FILE, "Replay this rule file instead of the live rules");
  private static final Option<Path> AGAINST =
      Option.of(
          "against",
          "FILE",
          ValueType.FILE,
          "Compare with this rule file instead of the live rules");
  private static final Option<Long> TOP =
      Option.of("top", "N", ValueType.number(1, 1000), "How many callers to list").orElse("10");

  private record NamedRules(String name, String shortName, RuleSet rules) {
    static NamedRules read(Invocation call, Path path, Consumer<String> warn) {
      InputFile file = new InputFile(path);
      return new NamedRules(file.name(), file.shortName(), file.readRules(call, warn));
    }

    static NamedRules of(Revision live) {
      String name = "revision " + live.number();
      return new NamedRules(name, name, live.rules());
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "rules replay", "Show what the rules would do to the requests in an access log")
        .detail(
            "It recognises the logs of the common servers, proxies and clouds, also inside Docker's,"
                + " Kubernetes' and syslog's lines. Several files are merged by time.")
        .detail(
            "With --file it needs no server. If there are live rules too, it also shows"
                + " which requests the file would newly deny and newly allow.")
        .with(LogArguments.LOGS, FILE, AGAINST, TOP, ReportFile.OPTION)
        .with(LogArguments.OPTIONS)
        .example("rules replay access.log.gz")
        .example("rules replay access.log --file rules.yaml")
        .example("rules replay access.log --file rules.yaml --against old.yaml --report replay.md")
        .example("rules replay access.log* --trusted-hop 10.0.0.0/8");
  }

  @Override
  public CommandResult run(Invocation call) {
    Optional<ReportFile> report = call.find(ReportFile.OPTION);
    report.ifPresent(ReportFile::requireWritable);
    LogArguments logs = LogArguments.open(call, LogArguments.LOGS, FILE, AGAINST);
    report.ifPresent(file -> file.requireNotAmong(logs.inputFiles()));
    List<String> ruleWarnings = new ArrayList<>();
    Consumer<String> warn =
        warning -> {
          call.console().warn(warning);
          ruleWarnings.add(warning);
        };
    Optional<NamedRules> proposed = call.find(FILE).map(file -> NamedRules.read(call, file, warn));
    Optional<NamedRules> against =
        call.find(AGAINST).map(file -> NamedRules.read(call, file, warn));
    NamedRules rules =
        proposed.orElseGet(
            () -> NamedRules.of(RulesCommands.liveOrSuggestFile(call, Revisions::current)));
    Optional<NamedRules> baseline =
        proposed.isPresent() ? against.or(() -> liveBaseline(call, warn)) : against;
    ReplayTimeline timeline = new ReplayTimeline();
    ReplayResult result =
        LogReplay.run(
            logs.log(),
            rules.rules(),
            baseline.map(NamedRules::rules).orElse(null),
            call.get(TOP).intValue(),
            logs.progress("Replaying"),
            report.isPresent() ? timeline : null,
            report.isPresent() ? ReplayTimeline.maxBytes(rules.rules()) : 0);
    result.warnings().forEach(call.console()::warn);
    Sources sources =
        new Sources(
            logs.name(),
            rules.shortName(),
            baseline.map(NamedRules::shortName).orElse(null),
            ruleWarnings);
    Optional<CommandException> unwritten =
        report.flatMap(
            file ->
                file.write(call, ReplayReportLayout.of(result, timeline, sources, file.isHtml())));
    return ReplayReport.of(
        result,
        baseline.map(NamedRules::name).orElse(null),
        ReportFile.combine(LogArguments.problem(result.log()), unwritten));
  }

  /**
   * A file can be replayed without the stores, so an unreachable store only skips the comparison.
   */
  private static Optional<NamedRules> liveBaseline(Invocation call, Consumer<String> warn) {
    if (ResolvedTarget.of(call).find(Setting.MONGO).isEmpty()) {
      return Optional.empty();
    }
    try {
      Revision live = RulesCommands.revisions(call).current();
      return live.number() == 0 ? Optional.empty() : Optional.of(NamedRules.of(live));
    } catch (RulesException e) {
      warn.accept("Skipped the comparison with the live rules. " + e.getMessage());
      return Optional.empty();
    }
  }
}
