package dev.ratectl.shell.commands.chain.config;

import static dev.ratectl.shell.commands.chain.config.ChainLimitOptions.BURST;
import static dev.ratectl.shell.commands.chain.config.ChainLimitOptions.MAX_REQUESTS;
import static dev.ratectl.shell.commands.chain.config.ChainLimitOptions.MODE;
import static dev.ratectl.shell.commands.chain.config.ChainLimitOptions.WINDOW;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.shell.commands.chain.support.AdminChange;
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
            "Run this immediately after `program deploy`, because whoever sends it first"
                + " becomes the admin. Without --burst, the burst limit equals --max-requests."
                + " Without --mode, the limiter uses a fixed window.")
        .with(MAX_REQUESTS.required(), WINDOW.required(), BURST, MODE)
        .with(AdminChange.OPTIONS)
        .example("chain init --max-requests 100 --window 60s")
        .example("chain init --max-requests 10 --window 1s --burst 50 --mode token_bucket");
  }

  @Override
  public CommandResult run(Invocation call) {
    long maxRequests = call.get(MAX_REQUESTS);
    var limits =
        new Limits(
            maxRequests,
            call.get(WINDOW),
            call.find(BURST).orElse(maxRequests),
            call.find(MODE).orElse(Mode.FIXED_WINDOW));
    return AdminChange.of(
            new Action.Initialize(limits),
            "Initialised the limiter.",
            "The limiter is already initialised with these limits.")
        .run(call);
  }
}
