package dev.ratectl.chain.history;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.Instruction;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the three admin instructions that only other clients send. They are kept out of {@code
 * AdminInstructions}, whose decoder also decides what a signed file may contain.
 */
final class ClassicInstructions {
  /**
   * What one of them did.
   *
   * @param action null for {@code toggle_pause}, whose record does not say which way it went
   */
  record ClassicChange(@Nullable Action action, Address signer) {}

  private ClassicInstructions() {}

  static Optional<ClassicChange> decode(Instruction instruction, Address program) {
    if (!instruction.program().equals(program)) {
      return Optional.empty();
    }
    if (arguments("toggle_pause", instruction).isPresent()) {
      return Optional.of(new ClassicChange(null, instruction.account(1)));
    }
    if (arguments("block_client", instruction).isPresent()) {
      var block = new Action.SetBlocked(instruction.account(3), true);
      return Optional.of(new ClassicChange(block, instruction.account(2)));
    }
    return arguments("update_config", instruction)
        .map(in -> new Action.SetLimits(new LimitChange(in.u64(), in.u64(), in.u64(), null)))
        .map(limits -> new ClassicChange(limits, instruction.account(1)));
  }

  private static Optional<ByteReader> arguments(String name, Instruction instruction) {
    return AnchorDiscriminators.readerAfter(
        AnchorDiscriminators.instruction(name).toBytes(), instruction.data());
  }
}
