package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transactions that were sent and what they cost. In a dry run, what they would cost.
 *
 * @param signatures empty in a dry run, or when there was nothing to do
 * @param feeLamports includes the fee of {@code readCheck}
 */
public record TransactionCost(
    List<String> signatures, long feeLamports, long rentLamports, @Nullable ReadCheck readCheck) {
  public static TransactionCost of(List<Signature> signatures, long fee, long rent) {
    var texts = new ArrayList<String>();
    for (Signature signature : signatures) {
      texts.add(signature.toString());
    }
    return new TransactionCost(texts, fee, rent, null);
  }

  /** Adds the check of the read that the transactions were planned from. */
  public TransactionCost after(ReadCheck.Planned<?> planned) {
    return new TransactionCost(
        signatures, feeLamports + planned.fee(), rentLamports, planned.check());
  }

  /** The last signature, or null when nothing was sent. */
  public @Nullable String lastSignature() {
    return signatures.isEmpty() ? null : signatures.get(signatures.size() - 1);
  }

  public void describe(TextOutput text) {
    ReadCheck.describe(text, readCheck, feeLamports);
    if (rentLamports > 0) {
      text.field("Rent", Lamports.asSol(rentLamports));
    }
    if (signatures.size() == 1) {
      text.signature(signatures.get(0));
    } else if (!signatures.isEmpty()) {
      text.field("Transactions", signatures.size());
    }
  }
}
