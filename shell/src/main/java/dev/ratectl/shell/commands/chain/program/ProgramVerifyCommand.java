package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.shell.commands.chain.program.ProgramCommands.NAME;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.loader.ProgramImage;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code program verify}. */
final class ProgramVerifyCommand implements Command {
  record VerifyResult(
      String name, String programId, boolean matches, String deployedHash, String bundledHash)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      Object verdict = matches ? Style.GOOD.of("is") : Style.BAD.of("is not");
      text.paragraph("The code at ", programId, " ", verdict, " the bundled ", name, ".");
      text.field("Deployed", deployedHash).field("Bundled", bundledHash);
    }

    @Override
    public ExitCode exitCode() {
      return matches ? ExitCode.DONE : ExitCode.DIFFERENT;
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("program verify", "Compare the deployed bytes with the bundled image")
        .detail(
            "Exits with code 2 when they differ. The hashes are SHA-256, and exclude the"
                + " zeros that pad a program.")
        .with(NAME)
        .example("program verify");
  }

  @Override
  public CommandResult run(Invocation call) {
    BundledProgram bundled = call.get(NAME);
    ProgramImage image = bundled.image();
    var deployed =
        DeployedProgram.require(ChainConnection.of(call).rpc(), ProgramCommands.programId(call));
    ProgramImage code = deployed.image();
    return new VerifyResult(
        bundled.toString(),
        deployed.id().toString(),
        code.sameCodeAs(image),
        code.hash(),
        image.hash());
  }
}
