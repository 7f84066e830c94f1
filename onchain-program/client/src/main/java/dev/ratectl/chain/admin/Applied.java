package dev.ratectl.chain.admin;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.send.Receipt;
import java.util.ArrayList;
import java.util.List;

/**
 * The result of a change that has taken effect.
 *
 * @param changed whether the program reported that the state was different before
 * @param signatures empty if nothing had to be sent
 * @param fee the total for all transactions, in lamports
 */
public record Applied(boolean changed, List<Signature> signatures, long fee) {
  public Applied {
    signatures = List.copyOf(signatures);
  }

  /**
   * Summarises confirmed transactions. The original Anchor program's instructions return no data,
   * and always count as a change.
   */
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
