package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;

/** {@code caller block}. */
final class CallerBlockCommand implements Command {
  private static final Option<Duration> FOR =
      Option.of(
          "for",
          "DURATION",
          ValueType.DURATION,
          "How long the block lasts; without this, until `caller unblock`");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("caller block", "Deny every request from an address, a network or a user")
        .detail(
            "A block overrides the allow list, and no sync or rollback removes it. This"
                + " command works even when MongoDB is unreachable. An IPv6 address without a"
                + " prefix length means its whole /64.")
        .with(CallerBlockChange.OPTIONS)
        .with(FOR)
        .example("caller block --ip 203.0.113.0/24 --for 1h --reason \"credential stuffing\"")
        .example("caller block --user mallory");
  }

  @Override
  public CommandResult run(Invocation call) {
    return CallerBlockChange.apply(
        call, Action.block(CallerBlockChange.subject(call), call.find(FOR).orElse(null)));
  }
}
