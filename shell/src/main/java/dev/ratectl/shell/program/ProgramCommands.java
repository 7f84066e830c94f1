package dev.ratectl.shell.program;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.Deployer;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import java.util.List;

/** The {@code program} commands. */
public final class ProgramCommands {
  static final Option<BundledProgram> NAME =
      Option.of(
              "name",
              "NAME",
              Value.choice(BundledProgram.class).offering("rate-limiter", "owner-limiter"),
              "rate-limiter (at --program-id) or owner-limiter (at --limiter-program-id)")
          .orElse("rate-limiter");

  private ProgramCommands() {}

  public static List<Command> all() {
    return List.of(
        new ProgramDeploy(), new ProgramShow(), new ProgramVerify(), new ProgramSetAuthority());
  }

  /** The setting that holds the address of the program in {@code --name}. */
  static Setting idSetting(Invocation call) {
    return switch (call.get(NAME)) {
      case RATE_LIMITER -> Setting.PROGRAM_ID;
      case OWNER_LIMITER -> Setting.LIMITER_PROGRAM_ID;
    };
  }

  static Address programId(Invocation call) {
    return Address.parse(Target.of(call).require(idSetting(call)));
  }

  static Deployer deployer(ChainConnection chain) {
    return new Deployer(chain.signer(), chain.feePayer());
  }
}
