package dev.ratectl.shell.commands.chain.wallet;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.List;

/** The {@code wallet} commands. */
public final class WalletCommands {
  static final Option<Address> WALLET =
      Option.argument("WALLET", ChainConnection.ADDRESS, "An address, if not that of --keypair")
          .optional();

  private WalletCommands() {}

  public static List<Command> all() {
    return List.of(
        new WalletNewCommand(),
        new WalletAddressCommand(),
        new WalletBalanceCommand(),
        new WalletAirdropCommand());
  }

  static Address wallet(Invocation call) {
    return call.find(WALLET).orElseGet(() -> ChainConnection.of(call).signer().address());
  }
}
