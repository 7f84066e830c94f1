package dev.ratectl.shell.pause;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.shell.chain.AdminChange;
import dev.ratectl.shell.chain.Changed;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;

/** The {@code pause} command or, when {@code paused} is false, the {@code resume} command. */
public record Pause(boolean paused) implements Command {
  private enum Plane {
    CHAIN,
    WEB2,
    ALL
  }

  private static final Option<Plane> PLANE =
      Option.of("plane", "PLANE", Value.choice(Plane.class), "chain, web2 or all").orElse("chain");

  @Override
  public Spec spec() {
    Spec spec =
        paused
            ? Spec.of("pause", "Deny every request, until `resume`")
                .detail(
                    "This never prompts for confirmation, and is safe to repeat. On chain, the"
                        + " admin or the guardian signs. The transaction is always sent, to every node in"
                        + " --url at once, because a lagging node may still show a pause that has ended.")
                .example("pause --plane all --reason \"credential stuffing\"")
                .example("pause --keypair guardian.json")
            : Spec.of("resume", "End a pause")
                .detail("On chain, only the admin can resume. Request counts and blocks are kept.")
                .example("resume --plane all");
    return spec.detail("With --plane all, one plane's failure does not stop the other.")
        .with(PLANE)
        .with(AdminChange.OPTIONS);
  }

  @Override
  public Result run(Invocation call) {
    Plane plane = call.get(PLANE);
    if (plane != Plane.CHAIN && AdminChange.isDetoured(call)) {
      throw Failure.badInput(
          "Only a change on chain can be signed ahead of time or exported. Use --plane chain.");
    }
    return switch (plane) {
      case CHAIN -> onChain(call);
      case WEB2 -> Web2Pause.set(call, paused);
      case ALL ->
          paused
              ? BothPlanes.together(() -> onChain(call), () -> Web2Pause.set(call, true))
              : BothPlanes.inTurn(() -> onChain(call), () -> Web2Pause.set(call, false));
    };
  }

  private Changed onChain(Invocation call) {
    return AdminChange.of(
            new Action.SetPaused(paused),
            paused ? "Paused on chain." : "Resumed on chain.",
            paused
                ? "Already paused on chain."
                : "Not paused on chain, so there is nothing to resume.")
        .run(call);
  }
}
