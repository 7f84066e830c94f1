package dev.ratectl.shell.rules;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.replay.Replay;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** {@code rules replay}. */
final class RulesReplay implements Command {
  private static final Option<Path> LOG =
      Option.argument("LOG", Value.FILE, "An access log, plain or gzip, or - for standard input");
  private static final Option<Path> FILE =
      Option.of("file", "FILE", Value.FILE, "Replay this rule file instead of the live rules");
  private static final Option<Path> AGAINST =
      Option.of(
          "against", "FILE", Value.FILE, "Compare with this rule file instead of the live rules");
  private static final Option<Long> TOP =
      Option.of("top", "N", Value.number(1, 1000), "How many callers to list").orElse("10");

  private record Baseline(String name, RuleSet rules) {}

  @Override
  public Spec spec() {
    return Spec.of("rules replay", "Show what the rules would do to the requests in an access log")
        .detail("It reads the common and combined log formats, and nginx's JSON lines.")
        .detail(
            "With --file it needs no server. If there are live rules too, it also shows"
                + " which requests the file would newly deny and newly allow.")
        .with(LOG, FILE, AGAINST, TOP)
        .example("rules replay access.log.gz")
        .example("rules replay access.log --file rules.yaml");
  }

  @Override
  public Result run(Invocation call) {
    List<Input> inputs = new ArrayList<>();
    List.of(LOG, FILE, AGAINST).forEach(o -> call.find(o).map(Input::new).ifPresent(inputs::add));
    if (inputs.stream().filter(Input::isStandard).count() > 1) {
      throw Failure.badInput(
          "Only one file can be read from standard input. Give a path for the others.");
    }
    Optional<RuleSet> proposed = call.find(FILE).map(file -> new Input(file).rules(call));
    Optional<Baseline> against =
        call.find(AGAINST).map(Input::new).map(old -> new Baseline(old.name(), old.rules(call)));
    Input input = new Input(call.get(LOG));
    try (AccessLog log = input.log(call)) {
      RuleSet rules = proposed.orElseGet(() -> RulesCommands.revisions(call).current().rules());
      Optional<Baseline> baseline = proposed.isPresent() ? against.or(() -> live(call)) : against;
      ReplayResult result =
          Replay.run(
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
  private static Optional<Baseline> live(Invocation call) {
    if (Target.of(call).find(Setting.MONGO).isEmpty()) {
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

  private static LongConsumer progress(Invocation call, Input log) {
    long size = log.isStandard() ? 0 : log.path().toFile().length();
    return size > 0
        ? read -> call.console().progress("Replaying", Math.min(read, size), size)
        : read -> call.console().progress("Replaying: " + (read >> 20) + " MB");
  }
}
