package dev.ratectl.shell.commands.operations.pause;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.chain.support.AdminChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.operations.support.PlaneSelection;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** Pauses either plane or both. With {@code paused} false, it is the command that resumes them. */
public record PauseCommand(boolean paused) implements Command {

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
    return spec.detail(
            "With --plane all, one plane's failure does not stop the other. If only one plane is configured, that is the default, and it is what all means. A plane counts as configured when an option, a variable or the profile names any of its settings.")
        .with(PlaneSelection.OPTION)
        .with(AdminChange.OPTIONS);
  }

  @Override
  public CommandResult run(Invocation call) {
    PlaneSelection plane = selectPlane(call);
    if (plane == PlaneSelection.ALL) {
      return paused
          ? BothPlanesResult.runInParallel(() -> onChain(call), () -> onWeb2(call))
          : BothPlanesResult.runSequentially(() -> onChain(call), () -> onWeb2(call));
    }
    if (!AdminChange.usesOfflineSigning(call)) {
      OnePlaneResult.refuseIfOnlyOtherIsConfigured(call, paused, plane);
    }
    try {
      return OnePlaneResult.of(call, paused, plane, onOnePlane(call, plane));
    } catch (RuntimeException e) {
      throw OnePlaneResult.failure(call, paused, plane, CommandException.of(e));
    }
  }

  private static PlaneSelection selectPlane(Invocation call) {
    if (!AdminChange.usesOfflineSigning(call)) {
      return PlaneSelection.forPause(call);
    }
    if (call.get(PlaneSelection.OPTION) != PlaneSelection.CHAIN) {
      throw CommandException.badInput(
          "Only a change on chain can be signed ahead of time or exported. Use --plane chain.");
    }
    return PlaneSelection.CHAIN;
  }

  /** The JSON of {@code --plane all} has one shape, however many planes are configured. */
  private CommandResult onOnePlane(Invocation call, PlaneSelection plane) {
    boolean askedForAll = call.get(PlaneSelection.OPTION) == PlaneSelection.ALL;
    if (plane == PlaneSelection.CHAIN) {
      return askedForAll ? BothPlanesResult.chainOnly(() -> onChain(call)) : onChain(call);
    }
    return askedForAll ? BothPlanesResult.web2Only(() -> onWeb2(call)) : onWeb2(call);
  }

  private Web2PauseResult onWeb2(Invocation call) {
    return Web2PauseResult.setPaused(call, paused);
  }

  private ChainChangeResult onChain(Invocation call) {
    Action action = new Action.SetPaused(paused);
    ChainChangeResult result =
        AdminChange.of(
                action,
                paused ? "Paused on chain." : "Resumed on chain.",
                paused
                    ? "Already paused on chain."
                    : "Not paused on chain, so there is nothing to resume.")
            .run(call);
    return result instanceof AdminChangeResult change && change.dryRun()
        ? namingThePlane(change, action)
        : result;
  }

  /** The action calls its target "the limiter", which here could mean either plane. */
  private AdminChangeResult namingThePlane(AdminChangeResult dryRun, Action action) {
    String onPlane = paused ? "pause the chain plane" : "resume the chain plane";
    return new AdminChangeResult(
        dryRun.changed(),
        dryRun.signature(),
        dryRun.dryRun(),
        dryRun.actions(),
        dryRun.before(),
        dryRun.after(),
        dryRun.cost(),
        dryRun.headline().replace(action.describe(), onPlane),
        dryRun.plan());
  }
}
