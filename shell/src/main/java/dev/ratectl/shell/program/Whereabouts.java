package dev.ratectl.shell.program;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.Deployer;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import java.util.Optional;

/**
 * Resolves the address that {@code program deploy} deploys to, and saves a new address in the
 * profile.
 */
final class Whereabouts {
  static final Option<String> PROGRAM_KEYPAIR =
      Option.of(
          "program-keypair",
          "KEY",
          Setting.KEYPAIR.option().value(),
          "Deploy to this key's address");

  private final Invocation call;
  private final Target target;
  private final Setting setting;
  private final Optional<Address> named;

  Whereabouts(Invocation call) {
    this.call = call;
    target = Target.of(call);
    setting = ProgramCommands.idSetting(call);
    named = target.find(setting).map(Address::parse);
  }

  Signer program(Deployer by) {
    if (!call.has(PROGRAM_KEYPAIR)) {
      return named.orElseGet(
          () -> call.get(ProgramCommands.NAME).defaultAddress(by.authority().address()));
    }
    Signer key = ChainConnection.of(call).key(call.get(PROGRAM_KEYPAIR));
    if (call.has(setting.option()) && !named.equals(Optional.of(key.address()))) {
      throw Failure.badInput(
          "--program-keypair is the key of "
              + key
              + ", which does not match "
              + setting.option().label()
              + ". Remove one of the two options.");
    }
    return key;
  }

  /**
   * A derived address is fine for a new program, but replacing a program needs an explicit address.
   */
  void requireNamedForUpgrade(DeployPlan plan) {
    boolean replaces =
        plan.kind() == DeployPlan.Kind.UPGRADE || plan.kind() == DeployPlan.Kind.STAGE;
    if (replaces && named.isEmpty() && !call.has(PROGRAM_KEYPAIR)) {
      throw Failure.badInput(
          "This key has already deployed different code at "
              + plan.program()
              + ". To upgrade it, pass "
              + setting.option().label()
              + " "
              + plan.program()
              + "; for a second program, pass --program-keypair.");
    }
  }

  /**
   * Saves a new address in the profile or, if that is not possible, tells the user how to use it.
   */
  void remember(Address program) {
    if (named.equals(Optional.of(program))) {
      return;
    }
    if (named.isEmpty() && target.remember(setting, program.toString())) {
      call.console()
          .note("Profile " + target.profile().orElseThrow().name() + " now uses this program.");
    } else {
      call.console().note("To use it, pass " + setting.option().label() + " " + program + ".");
    }
  }
}
