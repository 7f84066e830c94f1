package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The steps of an admin change. {@link AdminChange} takes them for a fixed list of actions, and a
 * command that finds its actions by reading the chain takes them itself.
 */
public record AdminRun(Invocation call) {
  /** Checks that the options are consistent, and returns who signs and pays. */
  public Actor resolveActor() {
    return OfflineSigning.resolveActor(call, chain());
  }

  /** Whether {@link OfflineSigning} takes over once the actions are known. */
  public boolean isOffline() {
    return OfflineSigning.isRequested(call) && !call.isDryRun();
  }

  /** Whether the change is only signed or exported, for someone else to send later. */
  public boolean isDeferred() {
    return isOffline() && OfflineSigning.sendsNothing(call);
  }

  /** Checks the keys, the multisig and any new holder of a role, and names the target. */
  public void begin(Actor actor, List<Action> actions) {
    if (!isOffline()) {
      chain().requireKeys(actor.authority(), actor.feePayer());
    }
    // An export names its vault instead, once the actions are known.
    if (!isDeferred() || !call.has(MultisigExport.MULTISIG)) {
      chain().announceTarget();
    }
    checkAccounts(actions);
  }

  /** Checks the accounts of the multisig and of any new holder of a role. */
  void checkAccounts(List<Action> actions) {
    MultisigExport.findVault(call)
        .ifPresent(squads -> MultisigExport.checkMultisigAccount(call, squads));
    RoleHolders.checkAccounts(call, actions);
  }

  public AdminChangeResult unchanged(Plan plan, ReadCheck.Planned<?> read, String headline) {
    TransactionCost cost = TransactionCost.of(List.of(), 0, 0).after(read);
    return AdminChangeResult.of(plan, false, call.isDryRun(), cost, headline);
  }

  public AdminChangeResult simulate(Plan plan, ReadCheck.Planned<?> read, String headline) {
    TransactionCost cost = TransactionCost.of(List.of(), simulatedFee(plan), plan.rent());
    if (plan.simulatablePart().drafts().size() < plan.drafts().size()) {
      call.console()
          .note(
              "Only the first of "
                  + plan.drafts().size()
                  + " transactions was simulated, because the others need the GlobalConfig that it creates.");
    }
    return AdminChangeResult.of(plan, false, true, cost.after(read), headline);
  }

  /** Signs actions ahead of time, or exports them to a multisig. {@link #begin} comes first. */
  public ChainChangeResult signOrExport(List<Action> actions, Actor actor) {
    MultisigExport.findVault(call)
        .ifPresent(
            squads -> MultisigExport.announce(call, squads, AdminPlanFormatter.summary(actions)));
    return new OfflineSigning(actions, call, chain(), actor).signOrExport();
  }

  /** Sends the plan. The headline depends on whether the program reports a change. */
  public AdminChangeResult send(
      Plan plan, ReadCheck.Planned<?> read, String ifChanged, String ifUnchanged) {
    var landed = new AtomicInteger();
    int total = plan.drafts().stream().mapToInt(draft -> draft.instructions().size()).sum();
    Applied applied =
        new Admin(chain().limiter())
            .apply(
                plan, count -> call.console().progress("Sending", landed.addAndGet(count), total));
    TransactionCost cost =
        TransactionCost.of(applied.signatures(), applied.fee(), applied.changed() ? plan.rent() : 0)
            .after(read);
    return AdminChangeResult.of(
        withCurrentLimits(plan),
        applied.changed(),
        false,
        cost,
        applied.changed() ? ifChanged : ifUnchanged);
  }

  /**
   * What is in effect also depends on the limits that were not named, and a node that lags may have
   * shown old ones. A read after the change is at least as new as the change.
   */
  private Plan withCurrentLimits(Plan plan) {
    if (plan.actions().size() > 1 || !(plan.actions().get(0) instanceof Action.SetLimits set)) {
      return plan;
    }
    return chain()
        .readAfterSend(chain().limiter()::config)
        .map(current -> plan.withOtherValuesFrom(current, set.change()))
        .orElse(plan);
  }

  private long simulatedFee(Plan plan) {
    Optional<SquadsVault> vault = MultisigExport.findVault(call);
    if (vault.isEmpty()) {
      return new Admin(chain().limiter()).simulate(plan);
    }
    OptionalLong fee = vault.get().simulate(chain().limiter(), plan.simulatablePart());
    if (fee.isEmpty()) {
      call.console()
          .warn(
              "The vault's role was checked, but the change was not simulated. A simulation needs a fee payer, and neither the vault nor any member of the multisig has SOL.");
    }
    return plan.feeFromPart(fee.orElse(0));
  }

  private ChainConnection chain() {
    return ChainConnection.of(call);
  }
}
