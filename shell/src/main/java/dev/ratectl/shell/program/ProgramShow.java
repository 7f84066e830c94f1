package dev.ratectl.shell.program;

import static dev.ratectl.shell.program.ProgramCommands.NAME;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.Buffer;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.loader.Deployer;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import org.jspecify.annotations.Nullable;

/** {@code program show}. */
final class ProgramShow implements Command {
  /** An upload that the upgrade authority started but did not finish. */
  record Upload(String buffer, long lamports) {}

  record Shown(
      String name,
      String programId,
      String programData,
      @Nullable String upgradeAuthority,
      long lastDeployedSlot,
      int capacityBytes,
      long lamports,
      String hash,
      boolean matches,
      @Nullable Upload openUpload)
      implements Result {
    @Override
    public void describe(Text text) {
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
  public Spec spec() {
    return Spec.of("program show", "Show a deployed program and who can upgrade it")
        .with(NAME)
        .example("program show --name owner-limiter");
  }

  @Override
  public Result run(Invocation call) {
    BundledProgram bundled = call.get(NAME);
    Rpc rpc = ChainConnection.of(call).rpc();
    DeployedProgram program = DeployedProgram.require(rpc, ProgramCommands.programId(call));
    return new Shown(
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
            .map(authority -> Buffer.read(rpc, Deployer.of(authority), program.id()))
            .filter(Buffer::isOpen)
            .map(buffer -> new Upload(buffer.address().toString(), buffer.lamports()))
            .orElse(null));
  }
}
