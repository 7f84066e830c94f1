package dev.ratectl.shell.chain;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.offline.Submission;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks a change that is already signed, sends it, and reads the state back. */
final class SignedChangeSubmitter {
  private SignedChangeSubmitter() {}

  static Changed submit(Invocation call, ChainConnection chain, Submission submission) {
    call.console().preview(text -> Submitted.words(text, submission));
    List<Address> absent = submission.transaction().absentSigners();
    if (!absent.isEmpty()) {
      throw Failure.badInput(
          "The transaction lacks the signature of "
              + absent.get(0)
              + ". Give that key with --keypair.");
    }
    Sender sender = chain.sender();
    Cost quote = Cost.of(List.of(), submission.check(sender).fee(), 0);
    List<String> actions = submission.actions().stream().map(Action::describe).toList();
    if (call.isDryRun()) {
      return new Submitted(false, null, true, actions, null, quote);
    }
    AdminChange.confirm(chain, submission.actions(), quote::describe);
    Applied applied = submission.send(sender);
    Cost cost = Cost.of(applied.signatures(), applied.fee(), 0);
    return new Submitted(
        applied.changed(),
        cost.lastSignature(),
        false,
        actions,
        readBack(call, chain, submission),
        cost);
  }

  private static @Nullable Boolean readBack(
      Invocation call, ChainConnection chain, Submission submission) {
    Optional<Boolean> inForce = chain.afterwards(() -> submission.isInForce(chain.sender()));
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
