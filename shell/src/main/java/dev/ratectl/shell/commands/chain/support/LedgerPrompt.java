package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.ledger.HidBus;
import dev.ratectl.chain.ledger.LedgerSigner;
import dev.ratectl.chain.ledger.TransactionSummary;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.ServiceLoader;
import java.util.function.Supplier;

/** Tells the operator what a Ledger is about to sign, since the device shows only a hash. */
record LedgerPrompt(Console console, ChainConnection chain) implements LedgerSigner.Approver {
  /** The bus is a service, so that tests can put a simulated one first on the class path. */
  static Signer openLedger(KeySource.Ledger source, Console console, ChainConnection chain) {
    HidBus bus = ServiceLoader.load(HidBus.class).findFirst().orElseThrow();
    return LedgerSigner.open(bus, source, new LedgerPrompt(console, chain));
  }

  @Override
  public void note(String text) {
    console.note(text);
  }

  @Override
  public Signature ask(
      Address signer, TransactionSummary transaction, Supplier<Signature> approval) {
    console.preview(text -> describe(text, signer, transaction));
    console.progress("Waiting for your approval on the Ledger");
    Signature signature = chain.withTimeoutStopped(approval);
    console.progress("Working");
    return signature;
  }

  private static void describe(TextOutput text, Address signer, TransactionSummary transaction) {
    text.paragraph("The Ledger is asked to sign a transaction that will:");
    if (transaction.steps().isEmpty()) {
      text.line("  change nothing, and only pay its fee");
    }
    transaction.steps().forEach(step -> text.line("  ", step));
    transaction.programs().forEach(program -> text.field("Program", program));
    transaction.memos().forEach(memo -> text.field("Reason", memo));
    text.field("Signer", signer);
    text.field(
        "Fee",
        "at most ",
        Lamports.asSol(transaction.maxFee()),
        ", paid by ",
        transaction.feePayer());
    text.field("Message hash", Style.STRONG.of(transaction.hash()));
    text.paragraph(
        "Approve it on the Ledger only if the device shows this hash, or these details.");
  }
}
