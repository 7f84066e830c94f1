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
 * The plan for deploying an image at an address. It is computed from the cluster's state alone, so
 * planning again after an interruption skips the completed steps.
 */
public final class DeployPlan {
  /** The result of applying the plan. */
  public enum Kind {
    /** The image is already deployed. */
    NOTHING,
    /** A new program. */
    DEPLOY,
    /** New code for an existing program, whose accounts are kept. */
    UPGRADE,
    /** A filled buffer that is transferred to an upgrade authority that signs elsewhere. */
    STAGE
  }

  /**
   * The transactions, in the order in which they are sent.
   *
   * @param bufferCreation create the buffer, and are sent one at a time
   * @param writes fill the buffer, and are sent concurrently
   * @param handBack takes the filled buffer from an {@link UploadKey}
   * @param extension makes room for a larger image
   * @param last makes the change take effect; for {@link Kind#NOTHING} it closes a leftover buffer
   */
  record Steps(
      List<Draft> bufferCreation,
      List<Draft> writes,
      Optional<Draft> handBack,
      Optional<Draft> extension,
      Optional<Draft> last) {}

  private final Sender sender;
  private final DeployPlanner plan;
  private final Kind kind;
  private final Steps steps;
  private final DeployCost cost;
  private long feesPaid;

  DeployPlan(Sender sender, DeployPlanner plan, Kind kind, Steps steps, DeployCost cost) {
    this.sender = sender;
    this.plan = plan;
    this.kind = kind;
    this.steps = steps;
    this.cost = cost;
  }

  /** Plans a first deployment or an upgrade, whichever is needed. Nothing is sent. */
  public static DeployPlan plan(
      Sender sender, DeployerKeys keys, DeployDestination destination, ProgramImage image) {
    return new DeployPlanner(sender, keys, destination.address(), image)
        .planDeployment(destination);
  }

  /** Plans an upgrade without its last step, for a program whose authority is a multisig. */
  public static DeployPlan planStaging(
      Sender sender, DeployerKeys keys, Address program, ProgramImage image) {
    return new DeployPlanner(sender, keys, program, image).planStaging();
  }

  public Kind kind() {
    return kind;
  }

  public Address program() {
    return plan.program;
  }

  /** Returns the program that is currently at the address, if any. */
  public Optional<DeployedProgram> existingProgram() {
    return plan.existingProgram;
  }

  /** Returns the buffer as it was at planning time. It is open if this plan resumes an upload. */
  public ProgramBuffer buffer() {
    return plan.buffer;
  }

  public DeployCost cost() {
    return cost;
  }

  /** Whether the cluster's state showed the whole deployment, or a part of the upload, as done. */
  public boolean skipsWork() {
    return kind == Kind.NOTHING || cost.transactions() == 0 || plan.buffer.isOpen();
  }

  /** Whether an upload key holds the buffer during a part of this plan. */
  public boolean usesUploadKey() {
    return steps.handBack().isPresent();
  }

  /** The fees of the transactions that {@link #apply} has sent, in lamports. */
  public long feesPaid() {
    return feesPaid;
  }

  /** Throws if the payer would run out of SOL before the end. */
  public void requireAffordable() {
    if (!cost.isAffordable()) {
      throw ChainException.failed(
          "insufficient_funds",
          "This needs "
              + Lamports.asSol(cost.needed())
              + ", and "
              + plan.keys.payer().address()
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
   * @param progress runs after each of the {@link DeployCost#transactions}
   * @return the last transaction, if any was needed
   */
  public Optional<Receipt> apply(@Nullable String reason, Runnable progress) {
    Optional<Draft> last = steps.last().map(draft -> draft.withMemo(reason));
    last.ifPresent(DeployPlan::requireKeys);
    requireAffordable();
    try {
      upload(progress);
    } catch (ChainException e) {
      // Whatever the outcome of a write was, the program's code is unchanged.
      throw resumableFailure(
          ChainException.Kind.FAILED,
          "The upload stopped, and the program's code did not change.",
          e);
    }
    try {
      Optional<Receipt> receipt = last.map(draft -> countFee(plan.buffer.sendLast(sender, draft)));
      receipt.ifPresent(confirmed -> awaitCallable(confirmed, progress));
      return receipt;
    } catch (RejectedException e) {
      throw kind == Kind.NOTHING ? e : refundAfterRejection(e);
    } catch (ChainException e) {
      String what = "The image is uploaded, but the last step is not confirmed.";
      throw kind == Kind.NOTHING ? e : resumableFailure(e.kind(), what, e);
    }
  }

  private static void requireKeys(Draft last) {
    for (Signer signer : last.signers()) {
      if (signer instanceof Address) {
        throw ChainException.badInput(
            "Only the address of "
                + signer
                + " was given, and an upload needs its key. Give a key file, exec:PATH or usb://ledger.");
      }
    }
  }

  /** An upload changes who holds the buffer only if it has an upload key. */
  private ProgramBuffer currentBuffer() {
    return plan.keys.uploadKey() == null
        ? plan.buffer
        : ProgramBuffer.read(sender.rpc(), plan.keys, plan.program);
  }

  private Receipt send(Draft draft) {
    return countFee(sender.send(draft));
  }

  private Receipt countFee(Receipt receipt) {
    feesPaid += receipt.execution().fee();
    return receipt;
  }

  private void upload(Runnable progress) {
    Rpc rpc = sender.rpc();
    for (Draft draft : steps.bufferCreation()) {
      send(draft);
      progress.run();
    }
    sender.sendAll(steps.writes(), unused -> progress.run()).forEach(this::countFee);
    // This comes before the check, so that the upload key cannot change what was checked.
    if (steps.handBack().isPresent()) {
      send(steps.handBack().get());
      progress.run();
    }
    // Another run with the same key may be writing another image into the same buffer.
    if ((!steps.writes().isEmpty() || steps.handBack().isPresent())
        && !ProgramBuffer.read(rpc, plan.keys, plan.program).holds(plan.image)) {
      throw ChainException.failed(
          "buffer_changed", "Something else wrote to the buffer during the upload.");
    }
    // The loader changes a program at most once per slot.
    plan.existingProgram
        .filter(unused -> kind != Kind.NOTHING)
        .ifPresent(program -> rpc.observe(program.slot() + 1));
    if (steps.extension().isPresent()) {
      rpc.observe(send(steps.extension().get()).slot() + 1);
      progress.run();
    }
  }

  /**
   * Waits for the next slot, in which the new code becomes callable. The deployment has succeeded
   * even if no node reaches that slot in time.
   */
  private void awaitCallable(Receipt receipt, Runnable progress) {
    progress.run();
    if (kind == Kind.DEPLOY || kind == Kind.UPGRADE) {
      Rpc rpc = sender.rpc();
      rpc.observe(receipt.slot() + 1);
      var params = List.of(rpc.settings(Map.of()));
      rpc.nodes().tryAsk(rpc.pacing().call(), node -> node.call("getSlot", params, slot -> slot));
    }
  }

  /**
   * Closes the buffer after a rejection, because the cluster would reject the image again. Only a
   * payer who ran out of SOL can resume.
   */
  private ChainException refundAfterRejection(RejectedException refusal) {
    if (refusal.name().startsWith("InsufficientFunds")) {
      return resumableFailure(
          ChainException.Kind.FAILED,
          "The image is uploaded, but the payer ran out of SOL.",
          refusal);
    }
    try {
      plan.buffer.sendLast(sender, currentBuffer().closeDraft());
    } catch (ChainException e) {
      return resumableFailure(
          ChainException.Kind.FAILED, "The cluster refused the last step.", refusal);
    }
    return new ChainException(
        ChainException.Kind.FAILED,
        refusal.code(),
        "The cluster refused the last step, so the buffer was closed and its deposit returned. "
            + refusal.getMessage(),
        refusal);
  }

  private ChainException resumableFailure(
      ChainException.Kind outcome, String what, ChainException cause) {
    return new ChainException(
        outcome,
        cause.code(),
        what
            + " Run `program deploy` again to resume, or add --abandon to recover the deposit"
            + " in the buffer "
            + plan.buffer.address()
            + ". Cause: "
            + cause.getMessage(),
        cause);
  }
}
