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
      Option.of(
          "for",
          "DURATION",
          Value.DURATION,
          "How long the block lasts; without this, until `caller unblock`");

  @Override
  public Spec spec() {
    return Spec.of("caller block", "Refuse every request from an address, a network or a user")
        .detail(
            "A block overrides the allow list, and no sync or rollback removes it. This"
                + " command works even when MongoDB is unreachable. An IPv6 address without a"
                + " prefix length means its whole /64.")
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
