package dev.ratectl.shell.ownerlimiter;

import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code limiter show}. */
final class LimiterShow implements Command {
  @Override
  public Spec spec() {
    return Spec.of("limiter show", "Show a wallet's own limiter")
        .detail(
            "The request count belongs to the last window in which the wallet made a"
                + " request. Remaining is the number of requests that it can make now.")
        .with(LimiterCommands.OWNER)
        .example("limiter show");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    return LimiterView.read(chain, LimiterCommands.owner(call, chain));
  }
}
