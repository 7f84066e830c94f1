package dev.ratectl.shell.commands.chain.config.file;

import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.sync.DesiredState;
import dev.ratectl.chain.sync.StateDiff;
import dev.ratectl.chain.sync.SyncPlanner;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.chain.support.AdminRun;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.ArrayList;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** {@code chain sync}. */
final class ChainSyncCommand implements Command {
  static final Option<Boolean> REFUSE_NEW_GUARDIAN =
      Option.flag("refuse-new-guardian", "Fail instead of naming a guardian, even with --yes");

  private static final String UNCHANGED = "The chain already matches the file.";
  private static final String STOLEN_GUARDIAN =
      "If that key was removed because it was stolen, edit the file instead.";

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain sync", "Make the limits, the guardian and the blocks match a file")
        .detail(
            "A program with no GlobalConfig is initialised. The limits and the guardian change in one transaction. Naming a guardian and unblocking wallets need confirmation, and a pause is never lifted. If a sync is interrupted, run it again to finish it.")
        .detail(
            "The admin and the upgrade authority are only checked. If either differs, or the admin role is on offer, nothing is changed.")
        .with(ChainFileCommands.FILE, ChainFileCommands.PRUNE, REFUSE_NEW_GUARDIAN)
        .with(AdminChange.OPTIONS)
        .example("chain sync chain.yaml --reason \"raise the limit\"")
        .example("chain sync chain.yaml --prune --dry-run")
        .example("chain sync chain.yaml --yes --refuse-new-guardian");
  }

  @Override
  public CommandResult run(Invocation call) {
    DesiredState desired = ChainFileCommands.read(call).state();
    ChainConnection chain = ChainConnection.forSending(call);
    if (AdminChange.usesOfflineSigning(call) && !chain.hasUrl()) {
      throw CommandException.badInput(
          "A sync needs a node, to check the roles and find what differs. Nothing was signed. Pass --url, or use `chain set`, `chain guardian set` and `client block`, which can sign without one.");
    }
    SyncPlanner planner = ChainFileCommands.planner(call, desired);
    var run = new AdminRun(call);
    Actor actor = run.resolveActor();
    run.begin(actor, desired.configActions());
    if (run.isDeferred()) {
      return new DeferredSyncRun(run, actor, planner, planSync(call, planner, actor))
          .signOrExport();
    }
    // Even a sync that sends all of the file relies on its read of the roles.
    ReadCheck.Planned<StateDiff> planned =
        ReadCheck.plan(call, () -> planSync(call, planner, actor), diff -> true);
    Plan plan = Objects.requireNonNull(planned.plan().plan());
    StateDiffView view = StateDiffView.of(planned.plan());
    if (plan.actions().isEmpty()) {
      return new ChainSyncResult(run.unchanged(plan, planned, UNCHANGED), view, false);
    }
    if (call.isDryRun()) {
      String headline = "Dry run: this would sync " + view.summary() + ". Nothing was sent.";
      return new ChainSyncResult(run.simulate(plan, planned, headline), view, false);
    }
    Optional<String> question = riskQuestion(view, view.diff().newGuardian());
    if (run.isOffline()) {
      requireOneTransaction(plan);
      question.ifPresent(text -> chain.confirm(text, view::preview));
      return run.signOrExport(plan.actions(), actor);
    }
    var previewed = new AtomicBoolean();
    Consumer<TextOutput> preview =
        text -> {
          view.preview(text);
          previewed.set(true);
        };
    if (question.isPresent()) {
      chain.confirm(question.get(), preview);
    } else {
      chain.confirmIfProtected("Sync " + view.summary() + "?", preview);
    }
    return new ChainSyncResult(
        run.send(plan, planned, "Synced " + view.summary() + ".", UNCHANGED),
        view,
        previewed.get());
  }

  private static StateDiff planSync(Invocation call, SyncPlanner planner, Actor actor) {
    StateDiff diff = planner.planSync(actor);
    if (call.has(REFUSE_NEW_GUARDIAN) && diff.newGuardian().isPresent()) {
      throw CommandException.failed(
          "new_guardian",
          "Nothing was changed. The file would make %s the guardian, and --refuse-new-guardian forbids that. To name it, run `chain guardian set %<s`. %s"
              .formatted(diff.newGuardian().get(), STOLEN_GUARDIAN));
    }
    return diff;
  }

  static void requireOneTransaction(Plan plan) {
    if (plan.drafts().size() > 1) {
      throw CommandException.badInput(
          "This sync needs "
              + plan.drafts().size()
              + " transactions, and only one can be signed ahead of time. Nothing was signed. Sync a copy of the file without \"blocked\", and change the wallets with `client block` and `client unblock`.");
    }
  }

  /** Returns the question for the changes that could undo the response to an incident. */
  static Optional<String> riskQuestion(StateDiffView view, Optional<Address> guardian) {
    var risks = new ArrayList<String>();
    if (!view.unblock().isEmpty()) {
      risks.add("unblocks " + ChainFileCommands.count(view.unblock().size(), "wallet"));
    }
    guardian.ifPresent(key -> risks.add("makes " + key + " the guardian"));
    if (risks.isEmpty()) {
      return Optional.empty();
    }
    String warning = "";
    if (guardian.isPresent() && view.diff().live() != null) {
      warning =
          view.diff().newGuardian().isPresent()
              ? STOLEN_GUARDIAN + " "
              : "That key has the role now, but would get it back if it is stolen and removed before this lands. --refuse-new-guardian leaves it out. ";
    }
    return Optional.of("This sync " + String.join(" and ", risks) + ". " + warning + "Go ahead?");
  }
}
