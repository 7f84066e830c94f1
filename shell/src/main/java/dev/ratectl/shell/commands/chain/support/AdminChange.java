package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * An admin change, carried out in the way that the options choose: sent now, simulated, signed
 * ahead of time, or exported to a multisig. A command only says what to do.
 *
 * @param successMessage builds the headline for a successful change, from the actions that were
 *     needed
 * @param unchangedMessage the headline when no change was needed
 * @param guard the command's own final check of the plan, which may reject it
 */
public record AdminChange(
    List<Action> actions,
    Function<List<Action>, String> successMessage,
    String unchangedMessage,
    Consumer<Plan> guard) {
  /** The options of every admin change. */
  public static final List<Option<?>> OPTIONS = OfflineSigning.OPTIONS;

  public static AdminChange of(Action action, String successMessage, String unchangedMessage) {
    return new AdminChange(List.of(action), needed -> successMessage, unchangedMessage, plan -> {});
  }

  public AdminChange guardedBy(Consumer<Plan> check) {
    return new AdminChange(actions, successMessage, unchangedMessage, check);
  }

  /**
   * Whether the options ask for offline signing or a multisig export. Only the chain plane supports
   * these.
   */
  public static boolean usesOfflineSigning(Invocation call) {
    return OfflineSigning.isRequested(call);
  }

  public ChainChangeResult run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    Actor actor = OfflineSigning.resolveActor(call, chain);
    // Invalid values fail here, before any node is contacted.
    actions.get(0).check();
    chain.programId();
    if (OfflineSigning.isRequested(call) && !call.isDryRun()) {
      RoleHolders.checkAddresses(call, actions);
      return new OfflineSigning(actions, call, chain, actor).run(guard);
    }
    chain.requireKeys(actor.authority(), actor.feePayer());
    chain.announceTarget();
    Admin admin = new Admin(chain.limiter());
    if (isPause(actions) && !call.isDryRun()) {
      return pause(admin, actor);
    }
    try {
      return planAndApply(call, chain, admin, actor);
    } catch (ChainException | CommandException e) {
      // A command for both planes reports each plane's failure itself.
      throw call.amended(e);
    }
  }

  private ChainChangeResult pause(Admin admin, Actor actor) {
    Applied applied = admin.pause(actor);
    TransactionCost cost = TransactionCost.of(applied.signatures(), applied.fee(), 0);
    return new AdminChangeResult(
        applied.changed(),
        cost.lastSignature(),
        false,
        List.of(AdminPlanFormatter.summary(actions)),
        null,
        null,
        cost,
        applied.changed() ? successMessage.apply(actions) : unchangedMessage,
        null);
  }

  private ChainChangeResult planAndApply(
      Invocation call, ChainConnection chain, Admin admin, Actor actor) {
    var run = new AdminRun(call);
    run.checkAccounts(actions);
    ReadCheck.Planned<Plan> planned =
        ReadCheck.plan(call, () -> admin.plan(actions, actor), plan -> plan.omitsAnyOf(actions));
    Plan plan = planned.plan();
    guard.accept(plan);
    if (plan.actions().isEmpty()) {
      return run.unchanged(plan, planned, unchangedMessage);
    }
    if (plan.actions().size() < actions.size()) {
      call.console()
          .note(
              "Skipped, because no change is needed: "
                  + (actions.size() - plan.actions().size())
                  + " of "
                  + actions.size()
                  + ".");
    }
    if (call.isDryRun()) {
      boolean alreadyPaused = isPause(actions) && plan.after().equals(plan.before());
      String headline =
          "Dry run: this would "
              + AdminPlanFormatter.summary(plan.actions())
              + (alreadyPaused ? ", which the node already shows as paused" : "")
              + ". Nothing was sent.";
      return run.simulate(plan, planned, headline);
    }
    confirmIfNeeded(
        chain,
        plan.actions(),
        text -> {
          AdminPlanFormatter.describeChanges(text, plan);
          TransactionCost.of(List.of(), 0, plan.rent()).describe(text);
        });
    return run.send(plan, planned, successMessage.apply(plan.actions()), unchangedMessage);
  }

  /** A pause never prompts for confirmation. Proposing a new admin always does. */
  static void confirmIfNeeded(
      ChainConnection chain, List<Action> actions, Consumer<TextOutput> preview) {
    if (actions.stream()
        .anyMatch(a -> a instanceof Action.ProposeAdmin proposal && proposal.successor() != null)) {
      chain.confirm(
          AdminPlanFormatter.confirmationPrompt(actions)
              + " Once it accepts, the current admin loses the role.",
          preview);
    } else if (!isPause(actions)) {
      chain.confirmIfProtected(AdminPlanFormatter.confirmationPrompt(actions), preview);
    }
  }

  private static boolean isPause(List<Action> actions) {
    return actions.size() == 1 && actions.get(0) instanceof Action.SetPaused set && set.paused();
  }
}
