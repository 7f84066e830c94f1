package dev.ratectl.shell.commands.chain.program;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.AuthorityInstructions;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramBuffer;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.offline.SquadsVaultCheck;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.MultisigExport;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code program deploy} does for an upgrade authority that is the vault of a Squads multisig.
 */
record MultisigUpgrade(
    Invocation call, SquadsVault squads, DeployerKeys uploader, Address program) {

  /** The upload's own result, with the message that makes the upgrade take effect. */
  record StagedResult(
      @JsonUnwrapped ProgramDeployCommand.DeployResult upload,
      String vault,
      @Nullable String message,
      List<String> messages)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      messages.forEach(line -> text.data(line + "\n"));
    }
  }

  /** Runs before the upload, because only the real authority could give a buffer's deposit back. */
  void requireVaultIsAuthority(DeployPlan plan) {
    if (plan.kind() == DeployPlan.Kind.STAGE) {
      new SquadsVaultCheck(squads).requireUpgradeAuthority(plan.existingProgram().orElseThrow());
      MultisigExport.checkMultisigAccount(call, squads);
    }
  }

  StagedResult exportUpgrade(DeployPlan plan, ProgramDeployCommand.DeployResult upload) {
    call.console().preview(upload::describe);
    List<String> messages = List.of();
    if (plan.kind() == DeployPlan.Kind.STAGE) {
      messages = export(instructions().upgrade(plan.buffer().address(), refundTo()));
      call.console()
          .note(
              "Import this in Squads as base58. It upgrades the program, and refunds the buffer's deposit to "
                  + refundTo()
                  + ".");
    }
    MultisigExport export = MultisigExport.of(squads, messages);
    return new StagedResult(upload, export.vault(), export.message(), messages);
  }

  /** Once a buffer is staged, only the vault can close it. */
  MultisigExport exportAbandonment() {
    ProgramBuffer buffer = ProgramBuffer.read(ChainConnection.of(call).rpc(), uploader, program);
    if (buffer.transferredTo().filter(squads.vault()::equals).isEmpty()) {
      throw CommandException.failed(
          "no_staged_buffer",
          uploader.authority().address()
              + " has staged no upgrade for the vault "
              + squads.vault()
              + ". "
              + explain(buffer));
    }
    MultisigExport.checkMultisigAccount(call, squads);
    call.console()
        .note(
            "This closes the buffer "
                + buffer.address()
                + ", and refunds "
                + Lamports.asSol(buffer.lamports())
                + " to "
                + refundTo()
                + ".");
    return MultisigExport.withImportNote(
        call, squads, export(instructions().closeBuffer(buffer.address(), refundTo())));
  }

  private String explain(ProgramBuffer buffer) {
    if (buffer.isOpen()) {
      return "Its upload is unfinished and still its own, so leave out --multisig.";
    }
    return buffer
        .transferredTo()
        .map(
            holder ->
                "Its buffer belongs to "
                    + holder
                    + ". "
                    + new SquadsVaultCheck(squads)
                        .suggestCorrection(holder)
                        .orElse("Check --multisig."))
        .orElse("Give the uploader's key or address in --keypair.");
  }

  private AuthorityInstructions instructions() {
    return new AuthorityInstructions(program, squads.vault());
  }

  private Address refundTo() {
    return uploader.payer().address();
  }

  private List<String> export(Instruction instruction) {
    return squads.exportInstructions(List.of(instruction), ChainConnection.of(call).memo());
  }
}
