package dev.ratectl.shell.commands.chain.program;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;

/** The {@code program} commands. */
public final class ProgramCommands {
  static final Option<BundledProgram> NAME =
      Option.of(
              "name",
              "NAME",
              ValueType.choice(BundledProgram.class).withChoices("rate-limiter", "owner-limiter"),
              "rate-limiter (at --program-id) or owner-limiter (at --limiter-program-id)")
          .orElse("rate-limiter");

  private ProgramCommands() {}

  public static List<Command> all() {
    return List.of(
        new ProgramDeployCommand(),
        new ProgramShowCommand(),
        new ProgramVerifyCommand(),
        new ProgramSetAuthorityCommand());
  }

  /** The setting that holds the address of the program in {@code --name}. */
  static Setting idSetting(Invocation call) {
    return switch (call.get(NAME)) {
      case RATE_LIMITER -> Setting.PROGRAM_ID;
      case OWNER_LIMITER -> Setting.LIMITER_PROGRAM_ID;
    };
  }

  static Address programId(Invocation call) {
    return Address.parse(ResolvedTarget.of(call).require(idSetting(call)));
  }

  static DeployerKeys deployer(ChainConnection chain) {
    return new DeployerKeys(chain.signer(), chain.feePayer());
  }
}
