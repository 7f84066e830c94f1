package dev.ratectl.shell.commands.chain.program;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.Optional;

/**
 * Resolves the address that {@code program deploy} deploys to, and saves a new address in the
 * profile.
 */
final class ProgramAddressResolver {
  static final Option<String> PROGRAM_KEYPAIR =
      Option.of(
          "program-keypair",
          "KEY",
          Setting.KEYPAIR.option().valueType(),
          "Deploy to this key's address");

  private final Invocation call;
  private final ResolvedTarget target;
  private final Setting setting;
  private final Optional<Address> configuredAddress;

  ProgramAddressResolver(Invocation call) {
    this.call = call;
    target = ResolvedTarget.of(call);
    setting = ProgramCommands.idSetting(call);
    configuredAddress = target.find(setting).map(Address::parse);
  }

  Signer resolve(DeployerKeys deployer) {
    if (!call.has(PROGRAM_KEYPAIR)) {
      return configuredAddress.orElseGet(
          () -> call.get(ProgramCommands.NAME).defaultAddress(deployer.authority().address()));
    }
    Signer key = ChainConnection.of(call).key(call.get(PROGRAM_KEYPAIR));
    if (call.has(setting.option()) && !configuredAddress.equals(Optional.of(key.address()))) {
      throw CommandException.badInput(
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
  void requireExplicitAddressForUpgrade(DeployPlan plan) {
    boolean replaces =
        plan.kind() == DeployPlan.Kind.UPGRADE || plan.kind() == DeployPlan.Kind.STAGE;
    if (replaces && configuredAddress.isEmpty() && !call.has(PROGRAM_KEYPAIR)) {
      throw CommandException.badInput(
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
  void saveToProfile(Address program) {
    if (configuredAddress.equals(Optional.of(program))) {
      return;
    }
    if (configuredAddress.isEmpty() && target.saveToProfile(setting, program.toString())) {
      call.console()
          .note("Profile " + target.profile().orElseThrow().name() + " now uses this program.");
    } else {
      call.console().note("To use it, pass " + setting.option().label() + " " + program + ".");
    }
  }
}
