package dev.ratectl.shell.commands.chain.support;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.offline.SignedAdminTransaction;
import dev.ratectl.chain.transaction.Transaction;
import dev.ratectl.shell.framework.output.TextOutput;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A change that has been signed but not sent.
 *
 * @param transaction in base64
 * @param signers each as {@code ADDRESS=SIGNATURE}, as the Solana CLI prints them
 * @param absent the addresses that still have to sign
 */
record PresignedChangeResult(
    boolean changed,
    @Nullable String signature,
    String transaction,
    String blockhash,
    List<String> signers,
    List<String> absent,
    @Nullable Path file,
    @JsonIgnore SignedAdminTransaction submission)
    implements ChainChangeResult {

  static PresignedChangeResult of(SignedAdminTransaction submission, @Nullable Path file) {
    Transaction transaction = submission.transaction();
    List<Address> absent = transaction.absentSigners();
    List<Address> all = transaction.message().signers();
    List<String> signers =
        IntStream.range(0, all.size())
            .filter(i -> !absent.contains(all.get(i)))
            .mapToObj(i -> all.get(i) + "=" + transaction.signatures().get(i))
            .toList();
    return new PresignedChangeResult(
        false,
        null,
        transaction.base64(),
        transaction.message().blockhash().toString(),
        signers,
        absent.stream().map(Address::toString).toList(),
        file,
        submission);
  }

  /** Leaves out the signatures, with which anyone could send the change. */
  @Override
  public void describeOutcome(TextOutput text) {
    String where =
        file == null ? "Sign it again to get the transaction." : "It is in " + file + ".";
    text.paragraph("The change was signed, but not sent. ", where);
  }

  @Override
  public void describe(TextOutput text) {
    text.paragraph(absent.isEmpty() ? "Signed, but not sent." : "Partly signed, but not sent.");
    SubmittedChangeResult.describeTransaction(text, submission);
    text.field("Blockhash", blockhash);
    signers.forEach(signer -> text.field("Signer", signer));
    absent.forEach(signer -> text.field("Absent signer", signer));
    if (file == null) {
      text.field("Transaction", transaction);
    } else {
      String who =
          absent.isEmpty() ? "Anyone who holds the file can" : "Whoever has the missing key can";
      text.blank().paragraph(who, " send it with `chain submit ", file, "`.");
    }
  }
}
