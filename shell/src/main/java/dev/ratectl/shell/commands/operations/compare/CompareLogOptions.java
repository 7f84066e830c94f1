package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Window;
import dev.ratectl.shell.commands.support.ReportFile;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.commands.web2.support.LogArguments;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.LogModel;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options that name a log, and what to model it under.
 *
 * @param rules those of {@code --file}, if it was given
 */
record CompareLogOptions(Invocation call, LogArguments logs, @Nullable RuleSet rules) {
  private static final ValueType<Long> COUNT = ValueType.number(1, Limits.MAX_REQUESTS);
  private static final Option<Path> FILE =
      Option.of("file", "FILE", ValueType.FILE, "Model the log's Web2 side under this rule file");
  private static final Option<Long> LIMIT =
      Option.of(
          "limit",
          "N",
          COUNT.rejectingRates("--window"),
          "Model the log under this limit, instead of the chain's");
  private static final Option<Window> WINDOW =
      Option.of(
          "window",
          "DURATION",
          ValueType.duration(Window::parse),
          "Model the log with this window");
  private static final Option<Long> BURST =
      Option.of("burst", "N", COUNT, "Model the log with token buckets of this size");
  private static final Option<Mode> MODE =
      Option.of(
          "mode",
          "MODE",
          ValueType.choice(Mode.class),
          "Model the chain in this mode: fixed_window or token_bucket");

  static final List<Option<?>> ALL =
      Stream.<List<Option<?>>>of(
              List.of(LogArguments.LOG_OPTION, FILE, LIMIT, WINDOW, BURST, MODE),
              LogArguments.OPTIONS)
          .flatMap(List::stream)
          .toList();

  /** Opens the log and reads the rules, so that a mistake fails before any server is contacted. */
  static Optional<CompareLogOptions> open(Invocation call) {
    if (!call.has(LogArguments.LOG_OPTION)) {
      for (Option<?> option : ALL) {
        if (call.has(option)) {
          throw CommandException.badInput(
              option.label()
                  + " needs --log. Without one, compare sends real requests under the chain's own limit.");
        }
      }
      return Optional.empty();
    }
    LogArguments logs = LogArguments.open(call, LogArguments.LOG_OPTION, FILE);
    call.find(ReportFile.OPTION).ifPresent(file -> file.requireNotAmong(logs.inputFiles()));
    RuleSet rules = call.find(FILE).map(file -> new InputFile(file).readRules(call)).orElse(null);
    return Optional.of(new CompareLogOptions(call, logs, rules));
  }

  /**
   * The chain's limit, overridden by the options. As in a rule, the burst defaults to a given
   * limit.
   */
  ComparedLimit limit(Limits chain) {
    ComparedLimit live = ComparedLimit.of(chain);
    return new ComparedLimit(
        call.find(LIMIT).orElse(live.limit()),
        call.find(WINDOW).map(Window::seconds).orElse(live.windowSeconds()),
        call.find(BURST).or(() -> call.find(LIMIT)).orElse(live.burst()),
        call.find(MODE).orElse(live.mode()));
  }

  /** The limit when there is no program to read one from. */
  ComparedLimit statedLimit() {
    if (!call.has(LIMIT) || !call.has(WINDOW)) {
      throw CommandException.badInput(
          "There is no rate-limiter program to read a limit from. Give both --limit and --window,"
              + " as in --limit 100 --window 1m, or use a profile that has a program.");
    }
    long limit = call.get(LIMIT);
    return new ComparedLimit(
        limit,
        call.get(WINDOW).seconds(),
        call.find(BURST).orElse(limit),
        call.find(MODE).orElse(Mode.FIXED_WINDOW));
  }

  ModelledResult model(ComparedLimit limit) {
    LongConsumer progress = logs.progress("Reading");
    ModelledResult modelled =
        rules == null
            ? LogModel.run(logs.log(), logs.name(), limit, progress)
            : LogModel.run(
                logs.log(),
                logs.name(),
                limit,
                rules,
                new InputFile(call.get(FILE)).shortName(),
                progress);
    modelled.warnings().forEach(call.console()::warn);
    return modelled;
  }
}
