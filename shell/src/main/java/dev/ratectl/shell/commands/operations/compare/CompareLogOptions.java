package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.LogModel;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** The options that name a log, and the limit to model it under. */
record CompareLogOptions(Invocation call, AccessLog log, String name, long bytes) {
  private static final ValueType<Long> COUNT = ValueType.number(1, Limits.MAX_REQUESTS);
  private static final Option<Path> LOG =
      Option.of(
          "log", "LOG", ValueType.FILE, "An access log, plain or gzip, or - for standard input");
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", COUNT, "Model the log under this limit, instead of the chain's");
  private static final Option<Window> WINDOW =
      Option.of(
          "window", "DURATION", ValueType.of(Window::parse), "Model the log with this window");
  private static final Option<Long> BURST =
      Option.of("burst", "N", COUNT, "Model the log with token buckets of this size");

  static final List<Option<?>> ALL = List.of(LOG, LIMIT, WINDOW, BURST);

  /** Opens the log, so that a wrong path fails before any server is contacted. */
  static Optional<CompareLogOptions> open(Invocation call) {
    if (!call.has(LOG)) {
      for (Option<?> option : ALL) {
        if (call.has(option)) {
          throw CommandException.badInput(
              option.label()
                  + " needs --log: real requests are always subject to the chain's own limit.");
        }
      }
      return Optional.empty();
    }
    Path file = call.get(LOG);
    if (file.toString().equals("-")) {
      String name = "standard input";
      return Optional.of(
          new CompareLogOptions(call, AccessLog.of(call.standardInput(), name), name, 0));
    }
    AccessLog log = AccessLog.open(file);
    String name = String.valueOf(file.getFileName());
    return Optional.of(new CompareLogOptions(call, log, name, file.toFile().length()));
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
        live.mode());
  }

  ModelledResult model(ComparedLimit limit) {
    Console console = call.console();
    console.progress("Reading " + name);
    LongConsumer progress =
        bytes == 0 ? read -> {} : read -> console.progress("Reading " + name, read, bytes);
    ModelledResult modelled = new LogModel(limit).run(log, name, progress);
    modelled.warnings().forEach(console::warn);
    return modelled;
  }
}
