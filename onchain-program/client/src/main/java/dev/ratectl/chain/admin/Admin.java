package dev.ratectl.chain.admin;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.CheckedRead;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Execution;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.chain.send.Sender;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/** Plans and applies changes to one deployed rate-limiter. */
public final class Admin {
  private static final Action PAUSE = new Action.SetPaused(true);

  private final RateLimiter limiter;
  private final Sender sender;
  private final AdminInstructions instructions;

  public Admin(RateLimiter limiter) {
    this.limiter = limiter;
    this.sender = limiter.sender();
    this.instructions = new AdminInstructions(limiter.deployment());
  }

  /**
   * Pauses without reading the state first, because a lagging node could still show an earlier
   * pause.
   */
  public Applied pause(Actor actor) {
    if (sender.rpc().needsOperation()) {
      return sender.rpc().inOneOperation(() -> pause(actor));
    }
    try {
      Draft draft = actor.emptyDraft().pack(instructions.encode(List.of(PAUSE), actor)).get(0);
      return applied(List.of(sender.sendUrgently(draft)));
    } catch (RejectedException e) {
      // The on-chain state explains the failure better than an error number, if a node can provide
      // it.
      try {
        check(PAUSE, actor.authority().address());
      } catch (ChainException diagnosis) {
        throw Set.of("unreachable", "rpc_refused").contains(diagnosis.code()) ? e : diagnosis;
      }
      throw e;
    }
  }

  /**
   * Plans and applies one action. If the state shows that no change is needed, this confirms a
   * transaction that changes nothing and reads again, because the node may lag. The result has that
   * transaction's fee, but not its signature. If the fee payer has no SOL, the first read stands,
   * and the fee is 0.
   */
  public Applied perform(Action action, Actor actor) {
    return perform(List.of(action), actor);
  }

  /**
   * Like {@link #perform(Action, Actor)}, for several actions on different wallets. They are not
   * applied atomically.
   */
  public Applied perform(List<Action> actions, Actor actor) {
    if (sender.rpc().needsOperation()) {
      return sender.rpc().inOneOperation(() -> perform(actions, actor));
    }
    var checkFee = new AtomicLong();
    try {
      CheckedRead<Plan> read =
          CheckedRead.of(
              sender,
              actor.feePayer(),
              () -> plan(actions, actor),
              plan -> plan.omitsAnyOf(actions),
              checkFee::set);
      Applied applied = apply(read.value(), done -> {});
      return new Applied(applied.changed(), applied.signatures(), applied.fee() + read.fee());
    } catch (ChainException e) {
      // Callers catch a rejection by its type, so it is passed on as it is.
      if (checkFee.get() == 0 || e instanceof RejectedException) {
        throw e;
      }
      String message = CheckedRead.withCheckFee(String.valueOf(e.getMessage()), checkFee.get());
      throw new ChainException(e.kind(), e.code(), message, e);
    }
  }

  /**
   * Returns whether the on-chain state shows the results of these actions. A reset is not checked,
   * because it leaves no lasting state.
   */
  public boolean inForce(List<Action> actions, Address authority) {
    GlobalConfig config = limiter.config();
    Map<Address, ClientBucket> buckets = bucketsOf(actions);
    GlobalConfig after = config;
    for (Action action : actions) {
      after = action.applyTo(after, authority);
      if (action instanceof Action.SetBlocked set
          && changesBucket(set, buckets.get(set.wallet()))) {
        return false;
      }
    }
    return after.equals(config);
  }

  /** Throws unless this key is currently allowed to perform this action. */
  public void check(Action action, Address authority) {
    readConfigFor(action).ifPresent(config -> check(action, authority, config));
  }

  /**
   * Like {@link #check(Action, Address)}, against a configuration that was already read.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public void check(Action action, Address authority, GlobalConfig config) {
    RoleChecks.check(action, authority, config, limiter::upgradeAuthority);
  }

  /**
   * Checks the actor's role, and omits the actions that would change nothing. A pause is never
   * omitted. Nothing is sent, so a node that lags can make a needed action look unnecessary. {@link
   * #perform(List, Actor)} rules that out.
   *
   * @param actions one action, or several for different wallets
   */
  public Plan plan(List<Action> actions, Actor actor) {
    actions.forEach(Action::check);
    Address authority = actor.authority().address();
    GlobalConfig before = readConfigFor(actions.get(0)).orElse(null);
    if (before != null) {
      actions.forEach(action -> check(action, authority, before));
    }
    return planFrom(before, actions, actor);
  }

  /**
   * Like {@link #plan}, from a configuration that was already read, and without checking the role.
   *
   * @param before null if there is none yet. The first action must then create it
   * @hidden
   */
  @ApiStatus.Internal
  public Plan planFrom(@Nullable GlobalConfig before, List<Action> actions, Actor actor) {
    Address authority = actor.authority().address();
    Reads reads = sender.rpc().reads();
    Map<Address, ClientBucket> buckets = before == null ? Map.of() : bucketsOf(actions);
    GlobalConfig after = before;
    var needed = new ArrayList<Action>();
    long rent = 0;
    if (after == null) {
      var init = (Action.Initialize) actions.get(0);
      after = new GlobalConfig(authority, init.limits(), false, null, null, false);
      needed.add(init);
      rent = reads.rent(GlobalConfig.SIZE);
    }
    int created = 0;
    for (Action action : actions) {
      GlobalConfig next = action.applyTo(after, authority);
      ClientBucket bucket = walletOf(action).map(buckets::get).orElse(null);
      if (!next.equals(after) || action.equals(PAUSE) || changesBucket(action, bucket)) {
        needed.add(action);
        created += action instanceof Action.SetBlocked && bucket == null ? 1 : 0;
      }
      after = next;
    }
    rent += created == 0 ? 0 : created * reads.rent(ClientBucket.SIZE);
    return new Plan(
        before, after, needed, buckets, SendStage.pack(needed, actor, instructions), rent);
  }

  /** Simulates the transactions of a plan, and returns their fees in lamports. */
  public long simulate(Plan plan) {
    requireFunds(plan);
    Plan part = plan.simulatablePart();
    return plan.feeFromPart(
        senderFor(plan).simulateAll(part.drafts()).stream().mapToLong(Execution::fee).sum());
  }

  /**
   * Sends a plan. If it takes several transactions, changes to the configuration are confirmed
   * first, then blocks, and then whatever lifts a block.
   *
   * @param progress is called for each confirmed transaction of a batch, with the number of
   *     instructions in it
   */
  public Applied apply(Plan plan, IntConsumer progress) {
    if (plan.drafts().size() == 1) {
      return applied(List.of(senderFor(plan).send(plan.drafts().get(0))));
    }
    requireFunds(plan);
    var receipts = new ArrayList<Receipt>();
    var finished = new ArrayList<SendStage>();
    for (var stage : SendStage.group(plan.drafts(), instructions).entrySet()) {
      Sender stageSender =
          sender.withUrgency(ActionUrgency.of(stage.getKey().select(plan.actions())));
      try {
        receipts.addAll(
            stageSender.sendAll(
                stage.getValue(), draft -> progress.accept(draft.instructions().size())));
      } catch (ChainException e) {
        throw finished.isEmpty() ? e : stage.getKey().failureAfter(finished, e);
      }
      finished.add(stage.getKey());
    }
    return applied(receipts);
  }

  private Map<Address, ClientBucket> bucketsOf(List<Action> actions) {
    return limiter.buckets(actions.stream().flatMap(action -> walletOf(action).stream()).toList());
  }

  private Sender senderFor(Plan plan) {
    return sender.withUrgency(ActionUrgency.of(plan.actions()));
  }

  /**
   * Each transaction is simulated against the full balance, so only the total rent reveals a
   * shortfall.
   */
  private void requireFunds(Plan plan) {
    if (plan.drafts().size() < 2 || plan.rent() == 0) {
      return;
    }
    Address payer = plan.drafts().get(0).feePayer();
    long balance = sender.rpc().reads().balance(payer);
    if (balance < plan.rent()) {
      throw ChainException.failed(
          "insufficient_funds",
          "The new buckets need "
              + Lamports.asSol(plan.rent())
              + " in rent, and "
              + payer
              + " has "
              + Lamports.asSol(balance)
              + ". Nothing was sent. Send it SOL, or block fewer wallets.");
    }
  }

  private Optional<GlobalConfig> readConfigFor(Action action) {
    return action instanceof Action.Initialize
        ? limiter.findConfig()
        : Optional.of(limiter.config());
  }

  private static Optional<Address> walletOf(Action action) {
    if (action instanceof Action.SetBlocked set) {
      return Optional.of(set.wallet());
    }
    return action instanceof Action.Reset reset ? Optional.of(reset.wallet()) : Optional.empty();
  }

  private static boolean changesBucket(Action action, @Nullable ClientBucket bucket) {
    if (action instanceof Action.Reset reset && bucket == null) {
      throw ChainException.failed(
          "not_registered", reset.wallet() + " is not registered, so it has no count to reset.");
    }
    boolean blocked = bucket != null && bucket.blocked();
    return action instanceof Action.SetBlocked set
        ? set.blocked() != blocked
        : action instanceof Action.Reset;
  }

  private Applied applied(List<Receipt> receipts) {
    return Applied.of(limiter.deployment().program(), receipts);
  }
}
