package dev.ratectl.shell.commands.chain.support;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.offline.SignedAdminTransaction;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of submitting a change that was signed ahead of time, or of a dry run of that.
 *
 * @param inForce whether the change was in effect when the state was read back; null in a dry run,
 *     or when no node answered
 */
record SubmittedChangeResult(
    boolean changed,
    @Nullable String signature,
    boolean dryRun,
    List<String> actions,
    @Nullable Boolean inForce,
    @JsonUnwrapped TransactionCost cost)
    implements ChainChangeResult {

  /** Describes everything that a signed transaction does, as decoded from its bytes. */
  static void describeTransaction(TextOutput text, SignedAdminTransaction signedTransaction) {
    signedTransaction.actions().forEach(action -> text.field("Action", action.describe()));
    text.field("Program", signedTransaction.program());
    text.field("Authority", signedTransaction.authority());
    text.field("Fee payer", signedTransaction.transaction().message().feePayer());
    if (signedTransaction.reason() != null) {
      text.field("Reason", signedTransaction.reason());
    }
    text.field(
        "Valid",
        signedTransaction
            .nonce()
            .map(nonce -> "until the nonce " + nonce + " advances")
            .orElse("until its blockhash expires"));
  }

  @Override
  public void describe(TextOutput text) {
    String summary = String.join(", ", actions);
    if (dryRun) {
      text.paragraph(
          "Dry run: the transaction is still valid, and would ", summary, ". Nothing was sent.");
    } else if (changed) {
      text.paragraph(Style.GOOD.of("Done: " + summary + "."));
    } else {
      text.paragraph(
          "The transaction landed and cannot be used again. It changed nothing, because"
              + " no change was needed.");
    }
    cost.describe(text);
    if (Boolean.TRUE.equals(inForce)) {
      text.field("Read back", "in effect");
    }
  }
}
