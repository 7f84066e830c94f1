package dev.ratectl.chain.admin;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.send.Receipt;
import java.util.ArrayList;
import java.util.List;

/**
 * A change that is in force.
 *
 * @param changed the program's own word on whether anything was different before
 * @param signatures none when nothing had to be sent
 * @param fee in lamports, of all the transactions
 */
public record Applied(boolean changed, List<Signature> signatures, long fee) {
  public Applied {
    signatures = List.copyOf(signatures);
  }

  /** Sums up confirmed transactions. The classic instructions return nothing, and always change. */
  public static Applied of(Address program, List<Receipt> receipts) {
    boolean changed = false;
    long fee = 0;
    var signatures = new ArrayList<Signature>();
    for (Receipt receipt : receipts) {
      List<byte[]> returns = receipt.execution().returnsOf(program);
      changed |= returns.isEmpty();
      for (byte[] returned : returns) {
        changed |= returned.length > 0 && returned[0] != 0;
      }
      fee += receipt.execution().fee();
      signatures.add(receipt.signature());
    }
    return new Applied(changed, signatures, fee);
  }
}
