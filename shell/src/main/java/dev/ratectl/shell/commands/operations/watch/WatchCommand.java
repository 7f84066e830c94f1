package dev.ratectl.shell.commands.operations.watch;

import dev.ratectl.shell.commands.operations.status.StatusCommand;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;

/** {@code watch}. */
public final class WatchCommand implements Command {
  private static final Duration MIN_INTERVAL = Duration.ofMillis(100);

  /**
   * A terminal gets its first frame after at most this time. Later frames fill it in as servers
   * answer.
   */
  private static final Duration FIRST_FRAME_WAIT = Duration.ofSeconds(2);

  private static final Option<Duration> INTERVAL =
      Option.of(
              "interval",
              "DURATION",
              ValueType.DURATION.map(WatchCommand::checkInterval),
              "The time between frames")
          .orElse("2s");
  private static final Option<Long> COUNT =
      Option.of("count", "N", ValueType.number(1, Long.MAX_VALUE), "Stop after N frames");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("watch", "Follow both planes live")
        .detail(
            "Shows state, request and denial rates, top offenders and the busiest wallets,"
                + " until Ctrl-C. A server that becomes unreachable is marked as such, and is"
                + " shown again when it recovers.")
        .detail(
            "In a pipe, each frame is a block of text, or one line with -o json. After"
                + " --count frames, the exit code is 1 if a server is unreachable.")
        .with(INTERVAL, COUNT)
        .example("watch")
        .example("watch --interval 10s --count 6 -o json");
  }

  @Override
  public CommandResult run(Invocation call) {
    StatusCommand.requireConfiguredPlane(call);
    try (WatchPollers pollers = new WatchPollers(call, call.get(INTERVAL))) {
      return new CommandResult.AlreadyPrinted(showFrames(call, pollers));
    } catch (InterruptedException ctrlC) {
      return new CommandResult.AlreadyPrinted(ExitCode.DONE);
    }
  }

  private static ExitCode showFrames(Invocation call, WatchPollers pollers)
      throws InterruptedException {
    boolean live = call.console().isTerminal() && !call.wantsJson();
    pollers.awaitFirstReads(
        live && !call.has(COUNT) ? FIRST_FRAME_WAIT : call.timeout().plus(FIRST_FRAME_WAIT));
    for (long shown = 1; ; shown++) {
      WatchFrame frame = pollers.frame();
      if (live) {
        call.console().redraw(frame::describe);
      } else {
        call.show(frame);
      }
      if (shown == call.find(COUNT).orElse(0L)) {
        return frame.allAnswered() ? ExitCode.DONE : ExitCode.FAILED;
      }
      // Java ignores SIGPIPE, so `watch | head` would otherwise never end.
      if (call.session().streams().out().checkError()) {
        return ExitCode.DONE;
      }
      if (!live && !call.wantsJson()) {
        call.console().print(TextOutput::blank);
      }
      Thread.sleep(call.get(INTERVAL).toMillis());
    }
  }

  private static Duration checkInterval(Duration interval) {
    if (interval.compareTo(MIN_INTERVAL) < 0) {
      throw new IllegalArgumentException(
          "That interval would flood the servers. Use 100ms or more.");
    }
    return interval;
  }
}
