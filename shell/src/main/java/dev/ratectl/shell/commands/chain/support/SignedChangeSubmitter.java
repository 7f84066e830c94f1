package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.offline.SignedAdminTransaction;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks a change that is already signed, sends it, and reads the state back. */
public final class SignedChangeSubmitter {
  private SignedChangeSubmitter() {}

  public static ChainChangeResult submit(
      Invocation call, ChainConnection chain, SignedAdminTransaction submission) {
    return submit(call, chain, submission, List.of());
  }

  /** Adds the missing signatures. A program or a device is asked last, and never in a dry run. */
  public static ChainChangeResult submit(
      Invocation call,
      ChainConnection chain,
      SignedAdminTransaction partlySigned,
      List<Signer> keys) {
    SignedAdminTransaction submission =
        partlySigned.signedBy(keys.stream().filter(Keypair.class::isInstance).toList());
    call.console().preview(text -> SubmittedChangeResult.describeTransaction(text, submission));
    List<Address> absent = submission.transaction().absentSigners(keys);
    if (!absent.isEmpty()) {
      throw CommandException.badInput(
          "The transaction lacks the signature of "
              + absent.get(0)
              + ". Give that key with --keypair.");
    }
    Sender sender = chain.sender();
    TransactionCost quote = TransactionCost.of(List.of(), submission.check(sender).fee(), 0);
    RoleHolders.checkAccounts(call, submission.actions());
    List<String> actions = submission.actions().stream().map(Action::describe).toList();
    if (call.isDryRun()) {
      return new SubmittedChangeResult(false, null, true, actions, null, quote);
    }
    AdminChange.confirmIfNeeded(chain, submission.actions(), quote::describe);
    Applied applied = submission.signedBy(keys).send(sender);
    TransactionCost cost = TransactionCost.of(applied.signatures(), applied.fee(), 0);
    return new SubmittedChangeResult(
        applied.changed(),
        cost.lastSignature(),
        false,
        actions,
        readBack(call, chain, submission),
        cost);
  }

  private static @Nullable Boolean readBack(
      Invocation call, ChainConnection chain, SignedAdminTransaction submission) {
    Optional<Boolean> inForce = chain.readAfterSend(() -> submission.isInEffect(chain.sender()));
    if (inForce.isEmpty()) {
      call.console()
          .warn(
              "The transaction landed, but the state could not be read back. Check it with"
                  + " `chain show`.");
    } else if (!inForce.get()) {
      call.console()
          .warn(
              "The transaction landed, but someone has since undone the change. See `chain"
                  + " history`.");
    }
    return inForce.orElse(null);
  }
}
