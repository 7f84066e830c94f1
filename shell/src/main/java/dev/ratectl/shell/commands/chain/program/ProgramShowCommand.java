package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.shell.commands.chain.program.ProgramCommands.NAME;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramBuffer;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code program show}. */
final class ProgramShowCommand implements Command {
  /** An upload that the upgrade authority started but did not finish. */
  record OpenUpload(String buffer, long lamports) {}

  /** An upload that the user's key has handed to the upgrade authority. */
  record StagedUpgrade(String buffer, long lamports) {}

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
      @Nullable OpenUpload openUpload,
      @Nullable StagedUpgrade stagedUpgrade)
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
      if (stagedUpgrade != null) {
        text.field(
            "Staged upgrade",
            stagedUpgrade.buffer(),
            " holds " + Lamports.asSol(stagedUpgrade.lamports()),
            " until the upgrade authority uses or closes it. For a Squads vault, `program deploy --abandon --multisig MULTISIG` prints the message that closes it.");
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
            .orElse(null),
        findStagedUpgrade(call, program).orElse(null));
  }

  /** A buffer's address is derived from its uploader, so only the user's own can be found. */
  private static Optional<StagedUpgrade> findStagedUpgrade(
      Invocation call, DeployedProgram program) {
    Rpc rpc = ChainConnection.of(call).rpc();
    return FallibleTask.run(() -> localAddress(call))
        .value()
        .flatMap(address -> address)
        .map(uploader -> ProgramBuffer.read(rpc, DeployerKeys.of(uploader), program.id()))
        .filter(
            buffer ->
                buffer.transferredTo().isPresent()
                    && buffer.transferredTo().equals(program.authority()))
        .map(buffer -> new StagedUpgrade(buffer.address().toString(), buffer.lamports()));
  }

  /** This command needs no key, so it does not wait for a program, a device or standard input. */
  private static Optional<Address> localAddress(Invocation call) {
    return ResolvedTarget.of(call)
        .find(Setting.KEYPAIR)
        .filter(
            text ->
                KeySource.parse(text) instanceof KeySource.Local source
                    && !(source instanceof KeySource.StandardInput))
        .map(ChainConnection.of(call)::addressOfOption);
  }
}
