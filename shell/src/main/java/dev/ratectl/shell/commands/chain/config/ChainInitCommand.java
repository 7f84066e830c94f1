package dev.ratectl.shell.commands.chain.config;

import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.BURST;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.MAX_REQUESTS;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.MODE;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.WINDOW;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.chain.support.ChainLimitOptions;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code chain init}. */
final class ChainInitCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain init", "Create the GlobalConfig, with the signer as admin")
        .detail(
            "Whoever sends this first becomes the admin, so prefer `program deploy"
                + " --init`, which does both steps. Without --burst, the burst limit"
                + " equals --max-requests."
                + " Without --mode, the limiter uses a fixed window.")
        .with(MAX_REQUESTS.required(), WINDOW.required(), BURST, MODE)
        .with(AdminChange.OPTIONS)
        .example("chain init --max-requests 100 --window 60s")
        .example("chain init --max-requests 10 --window 1s --burst 50 --mode token_bucket");
  }

  @Override
  public CommandResult run(Invocation call) {

    return AdminChange.of(
            new Action.Initialize(ChainLimitOptions.initialLimits(call)),
            "Initialised the limiter.",
            "The limiter is already initialised with these limits.")
        .run(call);
  }
}
