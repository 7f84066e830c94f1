package dev.ratectl.chain.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Execution;
import dev.ratectl.chain.send.NonceAccount;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A signed transaction that is fully decoded and validated. It contains the admin actions of one
 * authority on one program, and nothing else that could move funds.
 */
public record SignedAdminTransaction(
    Transaction transaction,
    Address program,
    Address authority,
    List<Action> actions,
    @Nullable String reason) {
  public SignedAdminTransaction {
    actions = List.copyOf(actions);
  }

  /**
   * Throws IllegalArgumentException if an instruction is not recognised or a signature is invalid.
   */
  public static SignedAdminTransaction of(Transaction transaction) {
    if (transaction.bytes().length > Transaction.MAX_BYTES) {
      throw new IllegalArgumentException("it exceeds the maximum size of a transaction");
    }
    Message message = transaction.message();
    var calls = new ArrayList<Instruction>();
    String reason = null;
    int first = message.nonceAdvance().isPresent() ? 1 : 0;
    for (Instruction instruction :
        message.instructions().subList(first, message.instructions().size())) {
      if (instruction.program().equals(NativeInstructions.MEMO)) {
        reason = new String(instruction.data(), UTF_8);
      } else if (!instruction.program().equals(NativeInstructions.COMPUTE_BUDGET)) {
        calls.add(instruction);
      }
    }
    if (calls.isEmpty()) {
      throw new IllegalArgumentException("it does nothing to the limiter");
    }
    Address program = calls.get(0).program();
    List<AdminInstructions.SignedAction> signed = decode(program, calls);
    if (!transaction.badSigners().isEmpty()) {
      throw new IllegalArgumentException(
          "the signature of "
              + transaction.badSigners().get(0)
              + " does not match, so it was changed or damaged");
    }
    List<Action> actions = signed.stream().map(AdminInstructions.SignedAction::action).toList();
    return new SignedAdminTransaction(
        transaction, program, signed.get(0).authority(), actions, reason);
  }

  private static List<AdminInstructions.SignedAction> decode(
      Address program, List<Instruction> calls) {
    var codec = new AdminInstructions(new Deployment(program));
    var signed = new ArrayList<AdminInstructions.SignedAction>();
    for (Instruction call : calls) {
      signed.add(
          codec
              .decode(call)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "it holds a call of "
                              + call.program()
                              + " that is not an admin action")));
    }
    if (signed.stream().map(AdminInstructions.SignedAction::authority).distinct().count() > 1) {
      throw new IllegalArgumentException("it acts for more than one authority");
    }
    return signed;
  }

  public Optional<Address> nonce() {
    return transaction.message().nonceAdvance().map(advance -> advance.account(0));
  }

  /** Returns a copy with the missing signatures that these keys can provide. */
  public SignedAdminTransaction signedBy(List<Signer> keys) {
    try {
      return new SignedAdminTransaction(
          transaction.signedBy(keys), program, authority, actions, reason);
    } catch (ChainException e) {
      throw e.followedBy("Nothing was sent.");
    }
  }

  /**
   * Checks the transaction without sending it. Throws unless it is still unused, its signer still
   * has the role, and its simulation succeeds.
   */
  public Execution check(Sender sender) {
    Optional<Instruction> advance = transaction.message().nonceAdvance();
    if (advance.isPresent()) {
      checkNonce(
          sender,
          NonceAccount.fetch(sender.rpc(), advance.get().account(0)),
          advance.get().account(2));
    } else {
      checkUnsent(sender);
    }
    Admin admin = admin(sender);
    // Only the first action is checked: one check covers a batch of blocks, and a later action may
    // depend on the first.
    if (!(actions.get(0) instanceof Action.Initialize)) {
      admin.check(actions.get(0), authority);
    }
    return sender.simulate(transaction);
  }

  public Applied send(Sender sender) {
    return Applied.of(program, List.of(sender.submit(transaction)));
  }

  /** Reads the on-chain state, and returns whether it shows the results of these actions. */
  public boolean isInEffect(Sender sender) {
    return admin(sender).inForce(actions, authority);
  }

  private Admin admin(Sender sender) {
    return new Admin(new RateLimiter(sender, program));
  }

  private void checkNonce(Sender sender, NonceAccount nonce, Address signedAs) {
    if (!nonce.value().equals(transaction.message().blockhash())) {
      checkUnsent(sender);
      throw spentFailure("its nonce " + nonce.address() + " has advanced since it was signed");
    }
    if (!nonce.authority().equals(signedAs)) {
      throw ChainException.failed(
          "wrong_nonce_authority",
          "The nonce "
              + nonce.address()
              + " is controlled by "
              + nonce.authority()
              + ", but "
              + signedAs
              + " signed for it. Nothing was sent. Sign again with --nonce-authority.");
    }
  }

  private void checkUnsent(Sender sender) {
    OptionalLong slot = sender.landedIn(transaction.signature());
    if (slot.isPresent()) {
      throw spentFailure("it landed in slot " + slot.getAsLong() + ", and can run only once");
    }
  }

  private static ChainException spentFailure(String cause) {
    return ChainException.failed(
        "spent",
        "This transaction can no longer be used: "
            + cause
            + ". Nothing was sent this time. Check `chain show`, and sign a new one if it is"
            + " still needed.");
  }
}
