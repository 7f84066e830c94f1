package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.comparison.measure.SpendPlan;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.util.Map;

/**
 * What a measurement would cost: the result of a dry run, and the preview before the confirmation
 * prompt.
 */
record SpendEstimate(SpendPlan spend) implements CommandResult {

  @Override
  public void describe(TextOutput text) {
    String wallets = spend.wallets() + (spend.wallets() == 1 ? " new wallet" : " new wallets");
    text.heading("What the comparison costs")
        .field("Rent", Lamports.asSol(spend.rentLamports()), " for ", wallets, ", never returned")
        .field(
            "Fees",
            "about " + Lamports.asSol(spend.feeLamports()),
            ", and at most " + Lamports.asSol(spend.mostFeeLamports()))
        .field("At most", Style.STRONG.of(Lamports.asSol(spend.maxLamports())))
        .paragraph(
            "Each wallet in turn is funded with ",
            Lamports.asSol(spend.loanLamports()),
            ", and returns what it does not spend.",
            spend.wallets() > 1 ? " Fewer --samples need fewer wallets." : "");
  }

  @Override
  public Object json() {
    return Map.of("changed", false, "spend", spend);
  }
}
