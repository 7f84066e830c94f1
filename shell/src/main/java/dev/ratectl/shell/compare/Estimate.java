package dev.ratectl.shell.compare;

import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.compare.measure.Spend;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.Map;

/** What a measurement would cost: the answer to a dry run, and the subject of the question. */
record Estimate(Spend spend) implements Result {

  @Override
  public void describe(Text text) {
    String wallets = spend.wallets() + (spend.wallets() == 1 ? " new wallet" : " new wallets");
    text.heading("What the comparison costs")
        .field("Rent", Lamports.asSol(spend.rentLamports()), " for ", wallets, ", never returned")
        .field(
            "Fees",
            "about " + Lamports.asSol(spend.feeLamports()),
            ", and at most " + Lamports.asSol(spend.mostFeeLamports()))
        .field("At most", Style.STRONG.of(Lamports.asSol(spend.most())))
        .paragraph(
            "Each wallet in turn is handed ",
            Lamports.asSol(spend.loanLamports()),
            ", and gives back what it has left.",
            spend.wallets() > 1 ? " Fewer --samples need fewer wallets." : "");
  }

  @Override
  public Object json() {
    return Map.of("changed", false, "spend", spend);
  }
}
