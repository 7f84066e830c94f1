package dev.ratectl.shell.commands.chain.limiter;

import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code limiter show}. */
final class LimiterShowCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("limiter show", "Show a wallet's own limiter")
        .detail(
            "The request count belongs to the last window in which the wallet made a"
                + " request. Remaining is the number of requests that it can make now.")
        .with(LimiterCommands.OWNER)
        .example("limiter show");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    return OwnerLimiterView.read(chain, LimiterCommands.owner(call, chain));
  }
}
