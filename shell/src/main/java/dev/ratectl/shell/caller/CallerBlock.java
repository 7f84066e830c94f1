package dev.ratectl.shell.caller;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import java.time.Duration;

/** {@code caller block}. */
final class CallerBlock implements Command {
  private static final Option<Duration> FOR =
      Option.of("for", "DURATION", Value.DURATION, "How long, if not until `caller unblock`");

  @Override
  public Spec spec() {
    return Spec.of("caller block", "Refuse every request of an address, a network or a user")
        .detail(
            "No sync or rollback lifts a block, and it beats the allow list. It works with MongoDB"
                + " away. A bare IPv6 address stands for its /64.")
        .with(BlockChange.OPTIONS)
        .with(FOR)
        .example("caller block --ip 203.0.113.0/24 --for 1h --reason \"credential stuffing\"")
        .example("caller block --user mallory");
  }

  @Override
  public Result run(Invocation call) {
    return BlockChange.make(
        call, Action.block(BlockChange.subject(call), call.find(FOR).orElse(null)));
  }
}
