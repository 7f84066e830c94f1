package dev.ratectl.chain.loader;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.chain.send.Sender;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The plan for putting an image at an address. It is made from the cluster's state alone, so
 * planning again after an interruption leaves out what was done.
 */
public final class DeployPlan {
  /** What applying the plan brings about. */
  public enum Kind {
    /** The image is there already. */
    NOTHING,
    /** A new program. */
    DEPLOY,
    /** New code for an existing program, whose accounts stay. */
    UPGRADE,
    /** A filled buffer in the hands of an upgrade authority that signs elsewhere. */
    STAGE
  }

  /**
   * The transactions, in the order in which they are sent.
   *
   * @param opening one after another
   * @param writes several at a time
   * @param extension makes room for a larger image
   * @param last takes effect; for {@link Kind#NOTHING} it closes a buffer that was left over
   */
  record Steps(
      List<Draft> opening, List<Draft> writes, Optional<Draft> extension, Optional<Draft> last) {}

  private final Sender sender;
  private final Planner plan;
  private final Kind kind;
  private final Steps steps;
  private final Cost cost;

  DeployPlan(Sender sender, Planner plan, Kind kind, Steps steps, Cost cost) {
    this.sender = sender;
    this.plan = plan;
    this.kind = kind;
    this.steps = steps;
    this.cost = cost;
  }

  /** Plans a first deployment or an upgrade, whichever is due. Nothing is sent. */
  public static DeployPlan plan(Sender sender, Deployer by, Destination where, Image image) {
    return new Planner(sender, by, where.address(), image).deployment(where);
  }

  /** Plans all of an upgrade but the last step, for a program whose authority is a multisig. */
  public static DeployPlan planStaging(Sender sender, Deployer by, Address program, Image image) {
    return new Planner(sender, by, program, image).staging();
  }

  public Kind kind() {
    return kind;
  }

  public Address program() {
    return plan.program;
  }

  /** What is at the address now. */
  public Optional<DeployedProgram> present() {
    return plan.present;
  }

  /** The buffer as it is now. It is open when this plan resumes an upload. */
  public Buffer buffer() {
    return plan.buffer;
  }

  public Cost cost() {
    return cost;
  }

  /** Fails when the payer would run dry half way. */
  public void requireAffordable() {
    if (!cost.isAffordable()) {
      throw ChainException.failed(
          "insufficient_funds",
          "This takes "
              + Lamports.asSol(cost.needed())
              + ", and "
              + plan.by.payer().address()
              + " has "
              + Lamports.asSol(cost.balance())
              + ". Send it "
              + Lamports.asSol(cost.needed() - cost.balance())
              + " or more. Nothing was sent.");
    }
  }

  /**
   * Sends the plan, and returns once the program can be called.
   *
   * @param reason goes into a memo on the last transaction
   * @param progress runs after each of the {@link Cost#transactions}
   * @return the last transaction, if any was needed
   */
  public Optional<Receipt> apply(@Nullable String reason, Runnable progress) {
    Optional<Draft> last = steps.last().map(draft -> draft.withMemo(reason));
    last.ifPresent(DeployPlan::requireKeys);
    requireAffordable();
    try {
      upload(progress);
    } catch (ChainException e) {
      // Whatever became of a write, the program's code is as it was.
      throw stopped(
          ChainException.Kind.FAILED,
          "The upload stopped, and the program's code did not change.",
          e);
    }
    try {
      Optional<Receipt> receipt = last.map(sender::send);
      receipt.ifPresent(confirmed -> settle(confirmed, progress));
      return receipt;
    } catch (RejectedException e) {
      throw kind == Kind.NOTHING ? e : refund(e);
    } catch (ChainException e) {
      String what = "The image is uploaded, but the last step is not confirmed.";
      throw kind == Kind.NOTHING ? e : stopped(e.kind(), what, e);
    }
  }

  private static void requireKeys(Draft last) {
    for (Signer signer : last.signers()) {
      if (signer instanceof Address) {
        throw ChainException.badInput(
            "Only the address of "
                + signer
                + " was given, and an upload needs its key. Pass a key file.");
      }
    }
  }

  private void upload(Runnable progress) {
    Rpc rpc = sender.rpc();
    for (Draft draft : steps.opening()) {
      sender.send(draft);
      progress.run();
    }
    sender.sendAll(steps.writes(), unused -> progress.run());
    // Another run with the same key may be writing another image into the same buffer.
    if (!steps.writes().isEmpty() && !Buffer.read(rpc, plan.by, plan.program).holds(plan.image)) {
      throw ChainException.failed(
          "buffer_changed", "Something else wrote to the buffer meanwhile.");
    }
    // The loader changes a program at most once a slot.
    plan.present
        .filter(unused -> kind != Kind.NOTHING)
        .ifPresent(program -> rpc.observe(program.slot() + 1));
    if (steps.extension().isPresent()) {
      rpc.observe(sender.send(steps.extension().get()).slot() + 1);
      progress.run();
    }
  }

  /** New code runs from the next slot on. It is deployed even if no node gets there in time. */
  private void settle(Receipt receipt, Runnable progress) {
    progress.run();
    if (kind == Kind.DEPLOY || kind == Kind.UPGRADE) {
      Rpc rpc = sender.rpc();
      rpc.observe(receipt.slot() + 1);
      var params = List.of(rpc.settings(Map.of()));
      rpc.tryAsk(rpc.pacing().call(), node -> node.call("getSlot", params, slot -> slot));
    }
  }

  /** The cluster will refuse the image again, so there is nothing to resume. */
  private ChainException refund(RejectedException refusal) {
    if (refusal.name().startsWith("InsufficientFunds")) {
      return stopped(
          ChainException.Kind.FAILED, "The image is uploaded, but the payer ran dry.", refusal);
    }
    try {
      sender.send(plan.buffer.closing());
    } catch (ChainException e) {
      return stopped(ChainException.Kind.FAILED, "The cluster refused the last step.", refusal);
    }
    return new ChainException(
        ChainException.Kind.FAILED,
        refusal.code(),
        "The cluster refused the last step, so the buffer was closed and its deposit returned. "
            + refusal.getMessage(),
        refusal);
  }

  private ChainException stopped(ChainException.Kind outcome, String what, ChainException cause) {
    return new ChainException(
        outcome,
        cause.code(),
        what
            + " Run `program deploy` again to go on from there, or with --abandon to take back the deposit in the buffer "
            + plan.buffer.address()
            + ". Cause: "
            + cause.getMessage(),
        cause);
  }
}
