package dev.ratectl.shell.watch;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.status.Status;
import dev.ratectl.shell.terminal.Text;
import java.time.Duration;

/** {@code watch}. */
public final class Watch implements Command {
  private static final Duration SHORTEST = Duration.ofMillis(100);

  /**
   * A terminal gets its first frame after at most this time. Later frames fill it in as servers
   * answer.
   */
  private static final Duration FIRST_SCREEN = Duration.ofSeconds(2);

  private static final Option<Duration> INTERVAL =
      Option.of(
              "interval",
              "DURATION",
              Value.DURATION.map(Watch::notTooShort),
              "The time between frames")
          .orElse("2s");
  private static final Option<Long> COUNT =
      Option.of("count", "N", Value.number(1, Long.MAX_VALUE), "Stop after N frames");

  @Override
  public Spec spec() {
    return Spec.of("watch", "Follow both planes live")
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
  public Result run(Invocation call) {
    Status.requireSomePlane(call);
    try (Feeds feeds = new Feeds(call, call.get(INTERVAL))) {
      return new Result.Shown(follow(call, feeds));
    } catch (InterruptedException ctrlC) {
      return new Result.Shown(ExitCode.DONE);
    }
  }

  private static ExitCode follow(Invocation call, Feeds feeds) throws InterruptedException {
    boolean live = call.console().isTerminal() && !call.wantsJson();
    feeds.awaitFirst(live && !call.has(COUNT) ? FIRST_SCREEN : call.timeout().plus(FIRST_SCREEN));
    for (long shown = 1; ; shown++) {
      Frame frame = feeds.frame();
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
        call.console().print(Text::blank);
      }
      Thread.sleep(call.get(INTERVAL).toMillis());
    }
  }

  private static Duration notTooShort(Duration interval) {
    if (interval.compareTo(SHORTEST) < 0) {
      throw new IllegalArgumentException(
          "That interval would flood the servers. Use 100ms or more.");
    }
    return interval;
  }
}
