package dev.ratectl.shell.commands.operations.pause;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;

/** Pauses either plane or both. With {@code paused} false, it is the command that resumes them. */
public record PauseCommand(boolean paused) implements Command {
  private enum Plane {
    CHAIN,
    WEB2,
    ALL
  }

  private static final Option<Plane> PLANE =
      Option.of("plane", "PLANE", ValueType.choice(Plane.class), "chain, web2 or all")
          .orElse("chain");

  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        paused
            ? CommandSpec.of("pause", "Deny every request, until `resume`")
                .detail(
                    "This never prompts for confirmation, and is safe to repeat. On chain, the"
                        + " admin or the guardian signs. The transaction is always sent, to every node in"
                        + " --url at once, because a lagging node may still show a pause that has ended.")
                .example("pause --plane all --reason \"credential stuffing\"")
                .example("pause --keypair guardian.json")
            : CommandSpec.of("resume", "End a pause")
                .detail("On chain, only the admin can resume. Request counts and blocks are kept.")
                .example("resume --plane all");
    return spec.detail("With --plane all, one plane's failure does not stop the other.")
        .with(PLANE)
        .with(AdminChange.OPTIONS);
  }

  @Override
  public CommandResult run(Invocation call) {
    Plane plane = call.get(PLANE);
    if (plane != Plane.CHAIN && AdminChange.usesOfflineSigning(call)) {
      throw CommandException.badInput(
          "Only a change on chain can be signed ahead of time or exported. Use --plane chain.");
    }
    return switch (plane) {
      case CHAIN -> onChain(call);
      case WEB2 -> Web2PauseResult.setPaused(call, paused);
      case ALL ->
          paused
              ? BothPlanesResult.runInParallel(
                  () -> onChain(call), () -> Web2PauseResult.setPaused(call, true))
              : BothPlanesResult.runSequentially(
                  () -> onChain(call), () -> Web2PauseResult.setPaused(call, false));
    };
  }

  private ChainChangeResult onChain(Invocation call) {
    return AdminChange.of(
            new Action.SetPaused(paused),
            paused ? "Paused on chain." : "Resumed on chain.",
            paused
                ? "Already paused on chain."
                : "Not paused on chain, so there is nothing to resume.")
        .run(call);
  }
}
