package dev.ratectl.shell.commands.chain.config;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.List;
import java.util.function.Function;

/**
 * The {@code chain admin …} and {@code chain guardian …} commands. Each consists of one action and
 * its messages.
 */
final class ChainRoleCommands {
  private static final Option<String> KEY =
      Option.argument(
          "KEY", Setting.KEYPAIR.option().valueType(), "An address, or a key file to take it from");

  private record RoleCommand(CommandSpec spec, Function<Invocation, AdminChange> change)
      implements Command {
    RoleCommand {
      spec = spec.with(AdminChange.OPTIONS);
    }

    @Override
    public CommandResult run(Invocation call) {
      return change.apply(call).run(call);
    }
  }

  private ChainRoleCommands() {}

  static List<Command> all() {
    return List.of(propose(), accept(), cancel(), reclaim(), setGuardian(), clearGuardian());
  }

  private static Command propose() {
    return new RoleCommand(
        CommandSpec.of("chain admin propose", "Offer the admin role to another key")
            .detail(
                "The admin does not change until that key runs `chain admin accept`, so a"
                    + " mistyped address cannot lock you out. For a Squads multisig, propose its"
                    + " vault, not its own address.")
            .with(KEY)
            .example("chain admin propose new-admin.json"),
        call -> {
          Address key = keyAddress(call);
          return AdminChange.of(
              new Action.ProposeAdmin(key),
              "Proposed a new admin, which takes the role by running `chain admin accept`.",
              key + " is already the proposed admin.");
        });
  }

  private static Command accept() {
    return new RoleCommand(
        CommandSpec.of("chain admin accept", "Accept the admin role that was offered to the signer")
            .example("chain admin accept --keypair new-admin.json"),
        call ->
            AdminChange.of(
                new Action.AcceptAdmin(),
                "The signer is now the admin.",
                "The signer is already the admin."));
  }

  private static Command cancel() {
    return new RoleCommand(
        CommandSpec.of("chain admin cancel", "Withdraw an offer of the admin role")
            .example("chain admin cancel"),
        call ->
            AdminChange.of(
                new Action.ProposeAdmin(null),
                "Withdrew the proposal.",
                "There is no proposed admin."));
  }

  private static Command reclaim() {
    return new RoleCommand(
        CommandSpec.of("chain admin reclaim", "Take the admin role as the upgrade authority")
            .detail(
                "This also clears the guardian and any proposed admin. Use it to recover from a"
                    + " lost or stolen admin key, or when someone else sent `chain init` first.")
            .example("chain admin reclaim --keypair upgrade-authority.json"),
        call ->
            AdminChange.of(
                new Action.ReclaimAdmin(),
                "Reclaimed the admin role. If you keep a chain file, correct its admin and guardian before the next `chain sync`.",
                "The signer is already the admin, and no other key has a role."));
  }

  private static Command setGuardian() {
    return new RoleCommand(
        CommandSpec.of("chain guardian set", "Set a key that can only pause and block")
            .detail(
                "Keep the guardian key at hand when the admin is a multisig or is stored"
                    + " offline. The guardian needs SOL for its fees.")
            .with(KEY)
            .example("chain guardian set guardian.json"),
        call -> {
          Address key = keyAddress(call);
          return AdminChange.of(
              new Action.SetGuardian(key), "Set the guardian.", key + " is already the guardian.");
        });
  }

  private static Command clearGuardian() {
    return new RoleCommand(
        CommandSpec.of("chain guardian clear", "Remove the limiter's guardian")
            .detail(
                "If a chain file names the guardian, edit it too, or `chain sync` restores the key.")
            .example("chain guardian clear"),
        call ->
            AdminChange.of(
                new Action.SetGuardian(null),
                "Cleared the guardian. If a chain file names that key, edit the file now, or the next `chain sync` will restore it.",
                "There is no guardian."));
  }

  private static Address keyAddress(Invocation call) {
    return ChainConnection.of(call).addressOf(call.get(KEY));
  }
}
