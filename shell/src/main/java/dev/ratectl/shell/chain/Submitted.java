package dev.ratectl.shell.chain;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.offline.Submission;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change that was signed ahead of time, now sent or drilled.
 *
 * @param inForce what reading the state back showed; null in a drill, or when no node answered
 */
record Submitted(
    boolean changed,
    @Nullable String signature,
    boolean dryRun,
    List<String> actions,
    @Nullable Boolean inForce,
    @JsonUnwrapped Cost cost)
    implements Changed {

  /** All that a signed transaction does, read from its bytes. */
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
      text.paragraph("Dry run: it is unspent, and would ", what, ". Nothing was sent.");
    } else if (changed) {
      text.paragraph(Style.GOOD.of("Done: " + what + "."));
    } else {
      text.paragraph("It landed and is spent, but changed nothing: that was so already.");
    }
    cost.describe(text);
    if (Boolean.TRUE.equals(inForce)) {
      text.field("Read back", "in force");
    }
  }
}
