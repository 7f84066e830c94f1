package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.replay.LogReplay;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.rules.revision.Revision;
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
import java.util.function.LongConsumer;

/** {@code rules replay}. */
final class RulesReplayCommand implements Command {
  private static final Option<Path> LOG =
      Option.argument(
          "LOG", ValueType.FILE, "An access log, plain or gzip, or - for standard input");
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
        .detail("It reads the common and combined log formats, and nginx's JSON lines.")
        .detail(
            "With --file it needs no server. If there are live rules too, it also shows"
                + " which requests the file would newly deny and newly allow.")
        .with(LOG, FILE, AGAINST, TOP)
        .example("rules replay access.log.gz")
        .example("rules replay access.log --file rules.yaml");
  }

  @Override
  public CommandResult run(Invocation call) {
    List<InputFile> inputs = new ArrayList<>();
    List.of(LOG, FILE, AGAINST)
        .forEach(o -> call.find(o).map(InputFile::new).ifPresent(inputs::add));
    if (inputs.stream().filter(InputFile::isStandardInput).count() > 1) {
      throw CommandException.badInput(
          "Only one file can be read from standard input. Give a path for the others.");
    }
    Optional<RuleSet> proposed = call.find(FILE).map(file -> new InputFile(file).readRules(call));
    Optional<Baseline> against =
        call.find(AGAINST)
            .map(InputFile::new)
            .map(old -> new Baseline(old.name(), old.readRules(call)));
    InputFile input = new InputFile(call.get(LOG));
    try (AccessLog log = input.openAccessLog(call)) {
      RuleSet rules = proposed.orElseGet(() -> RulesCommands.revisions(call).current().rules());
      Optional<Baseline> baseline =
          proposed.isPresent() ? against.or(() -> liveBaseline(call)) : against;
      ReplayResult result =
          LogReplay.run(
              log,
              rules,
              baseline.map(Baseline::rules).orElse(null),
              call.get(TOP).intValue(),
              progress(call, input));
      result.warnings().forEach(call.console()::warn);
      return ReplayReport.of(result, baseline.map(Baseline::name).orElse(null));
    }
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

  private static LongConsumer progress(Invocation call, InputFile log) {
    long size = log.isStandardInput() ? 0 : log.path().toFile().length();
    return size > 0
        ? read -> call.console().progress("Replaying", Math.min(read, size), size)
        : read -> call.console().progress("Replaying: " + (read >> 20) + " MB");
  }
}
