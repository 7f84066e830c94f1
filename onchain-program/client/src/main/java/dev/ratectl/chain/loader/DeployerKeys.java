package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.Instruction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that sign a change to a program. They may be the same key.
 *
 * @param authority the upgrade authority, or the key that will become it
 * @param payer pays fees and rent, and receives refunded deposits
 * @param uploadKey if given, it signs the writes of an upload. See {@link UploadKey}
 */
public record DeployerKeys(Signer authority, Signer payer, @Nullable Keypair uploadKey) {
  public DeployerKeys(Signer authority, Signer payer) {
    this(authority, payer, null);
  }

  public static DeployerKeys of(Signer both) {
    return new DeployerKeys(both, both);
  }

  Draft draft(List<Instruction> instructions) {
    return new Draft(List.of(payer, authority), instructions, null);
  }
}
