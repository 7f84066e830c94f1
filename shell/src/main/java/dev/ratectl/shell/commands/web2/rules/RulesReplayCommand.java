package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.LogReplay;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.shell.commands.web2.support.LogArguments;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.Optional;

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

  private record Baseline(String name, RuleSet rules) {}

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
        .with(LogArguments.LOGS, FILE, AGAINST, TOP)
        .with(LogArguments.OPTIONS)
        .example("rules replay access.log.gz")
        .example("rules replay access.log --file rules.yaml")
        .example("rules replay access.log* --trusted-hop 10.0.0.0/8");
  }

  @Override
  public CommandResult run(Invocation call) {
    LogArguments logs = LogArguments.open(call, LogArguments.LOGS, FILE, AGAINST);
    Optional<RuleSet> proposed = call.find(FILE).map(file -> new InputFile(file).readRules(call));
    Optional<Baseline> against =
        call.find(AGAINST)
            .map(InputFile::new)
            .map(old -> new Baseline(old.name(), old.readRules(call)));
    RuleSet rules = proposed.orElseGet(() -> RulesCommands.revisions(call).current().rules());
    Optional<Baseline> baseline =
        proposed.isPresent() ? against.or(() -> liveBaseline(call)) : against;
    ReplayResult result =
        LogReplay.run(
            logs.log(),
            rules,
            baseline.map(Baseline::rules).orElse(null),
            call.get(TOP).intValue(),
            logs.progress("Replaying"));
    result.warnings().forEach(call.console()::warn);
    return ReplayReport.of(result, baseline.map(Baseline::name).orElse(null));
  }

  /**
   * A file can be replayed without the stores, so an unreachable store only skips the comparison.
   */
  private static Optional<Baseline> liveBaseline(Invocation call) {
    if (ResolvedTarget.of(call).find(Setting.MONGO).isEmpty()) {
      return Optional.empty();
    }
    try {
      Revision live = RulesCommands.revisions(call).current();
      return live.number() == 0
          ? Optional.empty()
          : Optional.of(new Baseline("revision " + live.number(), live.rules()));
    } catch (RulesException e) {
      call.console().warn("Skipped the comparison with the live rules. " + e.getMessage());
      return Optional.empty();
    }
  }
}
