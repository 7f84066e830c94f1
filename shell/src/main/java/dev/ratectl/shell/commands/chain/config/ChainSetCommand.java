package dev.ratectl.shell.commands.chain.config;

import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.BURST;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.MAX_REQUESTS;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.MODE;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.WINDOW;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code chain set}. */
final class ChainSetCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain set", "Change the given limits, and keep the others")
        .detail(
            "In a fixed window, the lower of --max-requests and --burst is in effect. A"
                + " token bucket holds --burst tokens, and refills at --max-requests per window."
                + " Clients keep their counts.")
        .with(MAX_REQUESTS, WINDOW, BURST, MODE)
        .with(AdminChange.OPTIONS)
        .example("chain set --max-requests 2 --window 1h")
        .example("chain set --mode token_bucket --burst 20 --dry-run");
  }

  @Override
  public CommandResult run(Invocation call) {
    var change =
        new LimitChange(
            call.find(MAX_REQUESTS).orElse(null), call.find(WINDOW).orElse(null),
            call.find(BURST).orElse(null), call.find(MODE).orElse(null));
    return AdminChange.of(
            new Action.SetLimits(change),
            "Changed the limits.",
            "The limits already have these values.")
        .run(call);
  }
}
