package dev.ratectl.shell.commands.chain.config.file;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.sync.DeferredSync;
import dev.ratectl.chain.sync.StateDiff;
import dev.ratectl.chain.sync.SyncPlanner;
import dev.ratectl.shell.commands.chain.support.AdminRun;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.MultisigExport;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** What {@code chain sync} does with --multisig, --sign-only or --out, which send nothing. */
record DeferredSyncRun(AdminRun run, Actor actor, SyncPlanner planner, StateDiff diff) {
  CommandResult signOrExport() {
    Invocation call = run.call();
    ChainConnection chain = ChainConnection.of(call);
    Plan plan = Objects.requireNonNull(diff.plan());
    Optional<SquadsVault> squads = MultisigExport.findVault(call);
    if (squads.isEmpty()) {
      ChainSyncCommand.requireOneTransaction(plan);
    }
    DeferredSync sync =
        DeferredSync.of(planner, diff, actor, !call.has(ChainSyncCommand.REFUSE_NEW_GUARDIAN));
    StateDiffView view = StateDiffView.of(diff);
    long slot = chain.rpc().newestSlot();
    call.console().preview(view::preview);
    explainRead(sync, slot);
    if (!sync.actions().isEmpty()) {
      ChainSyncCommand.riskQuestion(view, sync.guardian())
          .ifPresent(question -> chain.confirm(question, text -> {}));
      return run.signOrExport(sync.actions(), actor);
    }
    if (squads.isPresent()) {
      call.console().note("There is nothing to import.");
      return MultisigExport.of(squads.get(), List.of());
    }
    var read = new ReadCheck.Planned<>(diff, new ReadCheck(slot, false, null, 0));
    return new ChainSyncResult(run.unchanged(plan, read, "There is nothing to sign."), view, true);
  }

  private void explainRead(DeferredSync sync, long slot) {
    String found = diff.isEmpty() ? "no difference" : "these differences";
    boolean repeats = sync.actions().size() > Objects.requireNonNull(diff.plan()).actions().size();
    run.call()
        .console()
        .note(
            "The node shows %s at slot %s. It may lag, and this run sends no transaction to check that.%s"
                .formatted(
                    found,
                    slot,
                    repeats ? " So the change also repeats what seems to be in place." : ""));
    List<String> omitted = describeOmitted(sync.omitted());
    if (!omitted.isEmpty()) {
      run.call()
          .console()
          .warn(
              "This sync leaves out "
                  + String.join(" and ", omitted)
                  + ", which the node shows as in place. Check that with `chain diff` afterwards.");
    }
  }

  private static List<String> describeOmitted(List<Action> actions) {
    var parts = new ArrayList<String>();
    int wallets = 0;
    for (Action action : actions) {
      if (action instanceof Action.SetBlocked) {
        wallets++;
      } else {
        parts.add(action instanceof Action.SetLimits ? "the limits" : "the guardian");
      }
    }
    if (wallets > 0) {
      parts.add(ChainFileCommands.count(wallets, "blocked wallet"));
    }
    return parts;
  }
}
