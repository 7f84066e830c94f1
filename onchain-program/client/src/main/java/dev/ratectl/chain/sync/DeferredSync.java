package dev.ratectl.chain.sync;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A sync that is signed or exported now, and sent later. It cannot verify that the node is current,
 * so it also repeats what the node shows as already in place. Those instructions are idempotent.
 *
 * @param omitted the desired actions that are left out on the node's word alone
 */
public record DeferredSync(List<Action> actions, List<Action> omitted) {
  /** Room for what a Squads proposal, or a durable nonce, adds to a transaction. */
  private static final int SPARE_BYTES = 300;

  /**
   * Repeats the configuration if the actor is the admin. It repeats the listed wallets only if
   * everything then fits into one transaction, because each further one needs its own vote.
   *
   * @param diff from {@link SyncPlanner#planSync}
   * @param mayNameGuardian whether a guardian that the node already shows may be named again
   */
  public static DeferredSync of(
      SyncPlanner planner, StateDiff diff, Actor actor, boolean mayNameGuardian) {
    List<Action> needed = Objects.requireNonNull(diff.plan()).actions();
    GlobalConfig live = diff.live();
    if (live == null) {
      return new DeferredSync(needed, List.of());
    }
    boolean isAdmin = live.admin().equals(actor.authority().address());
    var actions = new ArrayList<Action>();
    var omitted = new ArrayList<Action>();
    for (Action action : planner.desired().configActions()) {
      boolean isRepeatable = isAdmin && (mayNameGuardian || guardianOf(action).isEmpty());
      (isRepeatable || needed.contains(action) ? actions : omitted).add(action);
    }
    needed.stream().filter(Action.SetBlocked.class::isInstance).forEach(actions::add);
    List<Action> blocks = blocksInPlace(planner.desired(), diff);
    List<Action> all = Stream.concat(actions.stream(), blocks.stream()).toList();
    var instructions = new AdminInstructions(planner.limiter().deployment());
    if (actor.emptyDraft().pack(instructions.encode(all, actor), SPARE_BYTES).size() <= 1) {
      return new DeferredSync(all, omitted);
    }
    omitted.addAll(blocks);
    return new DeferredSync(actions, omitted);
  }

  /** Returns the guardian that the actions name, whether or not it has the role now. */
  public Optional<Address> guardian() {
    return actions.stream().flatMap(action -> guardianOf(action).stream()).findFirst();
  }

  private static Optional<Address> guardianOf(Action action) {
    return Optional.ofNullable(action instanceof Action.SetGuardian set ? set.guardian() : null);
  }

  private static List<Action> blocksInPlace(DesiredState desired, StateDiff diff) {
    Set<Address> missing = Set.copyOf(diff.toBlock());
    return Objects.requireNonNullElse(desired.blocked(), List.<Address>of()).stream()
        .filter(wallet -> !missing.contains(wallet))
        .<Action>map(wallet -> new Action.SetBlocked(wallet, true))
        .toList();
  }
}
