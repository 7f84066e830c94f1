package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.transaction.Instruction;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * The instructions that only a program's upgrade authority can sign, for an authority that signs
 * elsewhere. The loader accepts each of them through CPI.
 *
 * @hidden
 */
@ApiStatus.Internal
public record AuthorityInstructions(Address program, Address authority) {
  /** Replaces the code with that of a buffer which was staged for this authority. */
  public Instruction upgrade(Address buffer, Address refundTo) {
    return UpgradeableLoader.upgrade(program, buffer, new DeployerKeys(authority, refundTo));
  }

  /** Discards a buffer which was staged for this authority. */
  public Instruction closeBuffer(Address buffer, Address refundTo) {
    return UpgradeableLoader.close(buffer, refundTo, authority);
  }

  /** With no successor, the program becomes final. */
  public Instruction handOver(Optional<Address> successor) {
    return UpgradeableLoader.setAuthority(
        DeployedProgram.dataAddress(program), authority, successor.orElse(null));
  }
}
