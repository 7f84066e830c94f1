package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.Instruction;
import java.util.List;

/**
 * The keys that sign a change to a program. They may be the same key.
 *
 * @param authority the upgrade authority, or the key that will become it
 * @param payer pays fees and rent, and receives refunded deposits
 */
public record DeployerKeys(Signer authority, Signer payer) {
  public static DeployerKeys of(Signer both) {
    return new DeployerKeys(both, both);
  }

  Draft draft(List<Instruction> instructions) {
    return new Draft(List.of(payer, authority), instructions, null);
  }
}
