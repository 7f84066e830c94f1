package dev.ratectl.chain.sync;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.listing.ClientListing;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Reads a rate-limiter and compares it with its desired state. It sends nothing, so a sync must
 * verify that the read was current before it trusts the result.
 *
 * @param prune whether to unblock the wallets that the desired state does not list. This needs
 *     getProgramAccounts, and has no effect if the blocked wallets are not managed
 */
public record SyncPlanner(RateLimiter limiter, DesiredState desired, boolean prune) {
  /** Compares without a key. The plan is only good for counting what a sync would cost. */
  public StateDiff diff() {
    // A transaction has the same size whoever signs it, so any unrelated address can stand in.
    return compare(Actor.of(limiter.deployment().programData()));
  }

  /** Compares, and throws unless this actor can remove every difference. */
  public StateDiff planSync(Actor actor) {
    StateDiff diff = compare(actor);
    Plan plan = diff.plan();
    if (plan == null || !diff.manualSteps().isEmpty()) {
      throw ChainException.failed(
          plan == null ? "not_initialized" : "role_differs",
          "Nothing was changed. " + String.join(" ", diff.manualSteps()));
    }
    Address signer = actor.authority().address();
    GlobalConfig live = diff.live();
    if (live == null) {
      checkFirstAdmin(signer);
    } else {
      checkRole(plan.actions(), signer, live);
    }
    return diff;
  }

  private StateDiff compare(Actor actor) {
    GlobalConfig live = limiter.findConfig().orElse(null);
    List<Action> actions = requestedActions(live != null);
    boolean canPlan = live != null || desired.initialLimits().isPresent();
    Plan plan = canPlan ? new Admin(limiter).planFrom(live, actions, actor) : null;
    List<Action> needed = plan == null ? actions : plan.actions();
    return new StateDiff(
        live,
        SettingComparison.compare(
            desired, live, plan == null ? null : plan.after(), limiter::upgradeAuthority),
        wallets(needed, true),
        wallets(needed, false),
        plan);
  }

  private List<Action> requestedActions(boolean isInitialised) {
    var actions = new ArrayList<Action>();
    if (!isInitialised) {
      desired.initialLimits().map(Action.Initialize::new).ifPresent(actions::add);
    }
    actions.addAll(desired.configActions());
    List<Address> listed = desired.blocked();
    if (listed == null) {
      return actions;
    }
    listed.forEach(wallet -> actions.add(new Action.SetBlocked(wallet, true)));
    if (prune && isInitialised) {
      Set<Address> kept = new HashSet<>(listed);
      ClientListing.blockedWallets(limiter).stream()
          .filter(wallet -> !kept.contains(wallet))
          .forEach(wallet -> actions.add(new Action.SetBlocked(wallet, false)));
    }
    return actions;
  }

  private static List<Address> wallets(List<Action> actions, boolean blocked) {
    var wallets = new ArrayList<Address>();
    for (Action action : actions) {
      if (action instanceof Action.SetBlocked set && set.blocked() == blocked) {
        wallets.add(set.wallet());
      }
    }
    return wallets;
  }

  private void checkFirstAdmin(Address signer) {
    Address wanted = desired.admin();
    if (wanted != null && !wanted.equals(signer)) {
      throw ChainException.failed(
          "role_differs",
          "Nothing was changed. Whoever initialises the limiter becomes its admin. The signer is %s, but the file says %s. Sign with that key, or run `chain init` and then `chain admin propose %s`."
              .formatted(signer, wanted, wanted));
    }
  }

  /**
   * The guardian may sync if only blocks are missing. A key with no role fails even if nothing is
   * missing, so that a pipeline learns of a wrong key before it needs the right one.
   */
  private void checkRole(List<Action> needed, Address signer, GlobalConfig live) {
    var admin = new Admin(limiter);
    needed.forEach(action -> admin.check(action, signer, live));
    admin.check(new Action.SetBlocked(signer, true), signer, live);
  }
}
