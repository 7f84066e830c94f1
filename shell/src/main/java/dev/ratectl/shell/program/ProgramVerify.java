package dev.ratectl.shell.program;

import static dev.ratectl.shell.program.ProgramCommands.NAME;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.loader.Image;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;

/** {@code program verify}. */
final class ProgramVerify implements Command {
  record Verdict(
      String name, String programId, boolean matches, String deployedHash, String bundledHash)
      implements Result {
    @Override
    public void describe(Text text) {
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
  public Spec spec() {
    return Spec.of("program verify", "Compare the deployed bytes with the bundled image")
        .detail(
            "Exits with code 2 when they differ. The hashes are SHA-256, and exclude the"
                + " zeros that pad a program.")
        .with(NAME)
        .example("program verify");
  }

  @Override
  public Result run(Invocation call) {
    BundledProgram bundled = call.get(NAME);
    Image image = bundled.image();
    var deployed =
        DeployedProgram.require(ChainConnection.of(call).rpc(), ProgramCommands.programId(call));
    Image code = deployed.image();
    return new Verdict(
        bundled.toString(),
        deployed.id().toString(),
        code.sameCodeAs(image),
        code.hash(),
        image.hash());
  }
}
