package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.Instruction;
import java.util.List;
import java.util.Optional;

/**
 * The plan for transferring or burning a program's upgrade authority.
 *
 * @param successor empty to burn the authority
 * @param draft the transaction to send; empty if no change is needed
 */
public record AuthorityTransferPlan(
    DeployedProgram program, Optional<Address> successor, Optional<Draft> draft) {

  /**
   * Plans the transfer without sending anything. The transaction also closes any upload that the
   * old authority left open.
   */
  public static AuthorityTransferPlan plan(
      Rpc rpc, DeployerKeys keys, Address id, Optional<Address> successor) {

    DeployedProgram program = DeployedProgram.require(rpc, id);
    if (program.authority().equals(successor)) {
      return new AuthorityTransferPlan(program, successor, Optional.empty());
    }
    Address authority = keys.authority().address();
    program.requireAuthority(authority, "program set-authority");
    Instruction transfer =
        UpgradeableLoader.setAuthority(program.dataAddress(), authority, successor.orElse(null));
    ProgramBuffer buffer = ProgramBuffer.read(rpc, keys, id);
    Draft draft =
        buffer.isOpen()
            ? buffer.withUploadKeyRefund(
                buffer.closeDraft().with(transfer).signedBy(keys.authority()))
            : keys.draft(List.of(transfer));
    return new AuthorityTransferPlan(program, successor, Optional.of(draft));
  }
}
