package dev.ratectl.shell.compare;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.compare.model.LogModel;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.compare.model.Terms;
import dev.ratectl.shell.terminal.Console;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** The log that a comparison was given, and the limit to model it under. */
final class LogOptions {
  private static final Value<Long> COUNT = Value.number(1, Limits.MOST_REQUESTS);
  private static final Option<Path> LOG =
      Option.of("log", "LOG", Value.FILE, "An access log, plain or gzip, or - for standard input");
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", COUNT, "Model the log under this limit, in place of the chain's");
  private static final Option<Window> WINDOW =
      Option.of("window", "DURATION", Value.of(Window::parse), "Model the log over this window");
  private static final Option<Long> BURST =
      Option.of("burst", "N", COUNT, "Model the log with token buckets of this size");

  static final List<Option<?>> ALL = List.of(LOG, LIMIT, WINDOW, BURST);

  private final Invocation call;
  private final AccessLog log;
  private final String name;
  private final long bytes;

  private LogOptions(Invocation call, AccessLog log, String name, long bytes) {
    this.call = call;
    this.log = log;
    this.name = name;
    this.bytes = bytes;
  }

  /** Opens the log, so that a wrong path fails before any server is asked. */
  static Optional<LogOptions> open(Invocation call) {
    if (!call.has(LOG)) {
      for (Option<?> option : ALL) {
        if (call.has(option)) {
          throw Failure.badInput(
              option.label() + " needs --log: real requests always meet the chain's own limit.");
        }
      }
      return Optional.empty();
    }
    Path file = call.get(LOG);
    if (file.toString().equals("-")) {
      String name = "standard input";
      return Optional.of(new LogOptions(call, AccessLog.of(call.standardInput(), name), name, 0));
    }
    AccessLog log = AccessLog.open(file);
    String name = String.valueOf(file.getFileName());
    return Optional.of(new LogOptions(call, log, name, file.toFile().length()));
  }

  /** The chain's limit, but for what was named. A new limit is its own burst, as in a rule. */
  Terms terms(Limits chain) {
    Terms live = Terms.of(chain);
    return new Terms(
        call.find(LIMIT).orElse(live.limit()),
        call.find(WINDOW).map(Window::seconds).orElse(live.windowSeconds()),
        call.find(BURST).or(() -> call.find(LIMIT)).orElse(live.burst()),
        live.mode());
  }

  Modelled model(Terms terms) {
    Console console = call.console();
    console.progress("Reading " + name);
    LongConsumer progress =
        bytes == 0 ? read -> {} : read -> console.progress("Reading " + name, read, bytes);
    Modelled modelled = new LogModel(terms).run(log, name, progress);
    modelled.warnings().forEach(console::warn);
    return modelled;
  }
}
