package dev.ratectl.shell.chain;

import static dev.ratectl.shell.chain.LimitOptions.BURST;
import static dev.ratectl.shell.chain.LimitOptions.MAX_REQUESTS;
import static dev.ratectl.shell.chain.LimitOptions.MODE;
import static dev.ratectl.shell.chain.LimitOptions.WINDOW;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code chain init}. */
final class ChainInit implements Command {
  @Override
  public Spec spec() {
    return Spec.of("chain init", "Create the GlobalConfig, with the signer as admin")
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
  public Result run(Invocation call) {
    long most = call.get(MAX_REQUESTS);
    var limits =
        new Limits(
            most,
            call.get(WINDOW),
            call.find(BURST).orElse(most),
            call.find(MODE).orElse(Mode.FIXED_WINDOW));
    return AdminChange.of(
            new Action.Initialize(limits),
            "Initialised the limiter.",
            "The limiter is already initialised with these limits.")
        .run(call);
  }
}
