package dev.ratectl.shell.chain;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.offline.Submission;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of submitting a change that was signed ahead of time, or of a dry run of that.
 *
 * @param inForce whether the change was in effect when the state was read back; null in a dry run,
 *     or when no node answered
 */
record Submitted(
    boolean changed,
    @Nullable String signature,
    boolean dryRun,
    List<String> actions,
    @Nullable Boolean inForce,
    @JsonUnwrapped Cost cost)
    implements Changed {

  /** Describes everything that a signed transaction does, as decoded from its bytes. */
  static void words(Text text, Submission submission) {
    submission.actions().forEach(action -> text.field("Action", action.describe()));
    text.field("Program", submission.program());
    text.field("Authority", submission.authority());
    text.field("Fee payer", submission.transaction().message().feePayer());
    if (submission.reason() != null) {
      text.field("Reason", submission.reason());
    }
    text.field(
        "Valid",
        submission
            .nonce()
            .map(nonce -> "until the nonce " + nonce + " advances")
            .orElse("until its blockhash expires"));
  }

  @Override
  public void describe(Text text) {
    String what = String.join(", ", actions);
    if (dryRun) {
      text.paragraph(
          "Dry run: the transaction is still valid, and would ", what, ". Nothing was sent.");
    } else if (changed) {
      text.paragraph(Style.GOOD.of("Done: " + what + "."));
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
