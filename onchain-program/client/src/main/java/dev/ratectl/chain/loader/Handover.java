package dev.ratectl.chain.loader;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.Instruction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The plan for giving a program's upgrade authority away, or for burning it.
 *
 * @param successor empty to burn it
 * @param draft the transaction to send; empty when it is already so
 */
public record Handover(
    DeployedProgram program, Optional<Address> successor, Optional<Draft> draft) {

  /** Nothing is sent. An upload that the old authority left open is closed on the way. */
  public static Handover plan(Rpc rpc, Deployer by, Address id, Optional<Address> successor) {
    successor.ifPresent(key -> requireAbleToSign(key, id));
    DeployedProgram program = DeployedProgram.require(rpc, id);
    if (program.authority().equals(successor)) {
      return new Handover(program, successor, Optional.empty());
    }
    Address authority = by.authority().address();
    program.requireAuthority(authority);
    var instructions = new ArrayList<Instruction>();
    Buffer buffer = Buffer.read(rpc, by, id);
    if (buffer.isOpen()) {
      instructions.addAll(buffer.closing().instructions());
    }
    instructions.add(Loader.setAuthority(program.dataAddress(), authority, successor.orElse(null)));
    return new Handover(program, successor, Optional.of(by.draft(instructions)));
  }

  /** These would burn the authority without the checks that burning it on purpose gets. */
  private static void requireAbleToSign(Address key, Address id) {
    if (List.of(Address.ZERO, id, DeployedProgram.dataAddress(id)).contains(key)) {
      throw ChainException.badInput(
          key
              + " is no wallet, so it could never upgrade the program. Name a wallet or a multisig's vault, or use --final.");
    }
  }
}
