package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.shell.commands.chain.program.ProgramCommands.NAME;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramBuffer;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import org.jspecify.annotations.Nullable;

/** {@code program show}. */
final class ProgramShowCommand implements Command {
  /** An upload that the upgrade authority started but did not finish. */
  record OpenUpload(String buffer, long lamports) {}

  record ProgramShowResult(
      String name,
      String programId,
      String programData,
      @Nullable String upgradeAuthority,
      long lastDeployedSlot,
      int capacityBytes,
      long lamports,
      String hash,
      boolean matches,
      @Nullable OpenUpload openUpload)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.field("Program", programId);
      text.field(
          "Code",
          matches ? Style.GOOD.of("the bundled " + name) : Style.BAD.of("not the bundled " + name));
      text.field("Hash", hash);
      text.field(
          "Upgrade authority",
          upgradeAuthority == null ? "none: the program is final" : upgradeAuthority);
      text.field("Last deployed", "slot ", lastDeployedSlot);
      text.field("Program data", programData);
      text.field("Capacity", capacityBytes, " bytes, for a rent of ", Lamports.asSol(lamports));
      if (openUpload != null) {
        text.field(
            "Open upload",
            openUpload.buffer(),
            " holds " + Lamports.asSol(openUpload.lamports()),
            ". Run `program deploy` to finish it, or add --abandon to refund the deposit.");
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("program show", "Show a deployed program and who can upgrade it")
        .with(NAME)
        .example("program show --name owner-limiter");
  }

  @Override
  public CommandResult run(Invocation call) {
    BundledProgram bundled = call.get(NAME);
    Rpc rpc = ChainConnection.of(call).rpc();
    DeployedProgram program = DeployedProgram.require(rpc, ProgramCommands.programId(call));
    return new ProgramShowResult(
        bundled.toString(),
        program.id().toString(),
        program.dataAddress().toString(),
        program.authority().map(Address::toString).orElse(null),
        program.slot(),
        program.image().size(),
        program.lamports(),
        program.image().hash(),
        program.image().sameCodeAs(bundled.image()),
        program
            .authority()
            .map(authority -> UploadKeyFile.addIfPresent(call, DeployerKeys.of(authority)))
            .map(keys -> ProgramBuffer.read(rpc, keys, program.id()))
            .filter(ProgramBuffer::isOpen)
            .map(buffer -> new OpenUpload(buffer.address().toString(), buffer.lamports()))
            .orElse(null));
  }
}
