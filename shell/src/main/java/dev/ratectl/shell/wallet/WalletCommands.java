package dev.ratectl.shell.wallet;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import java.util.List;

/** The {@code wallet} commands. */
public final class WalletCommands {
  static final Option<Address> WALLET =
      Option.argument("WALLET", ChainConnection.ADDRESS, "An address, if not that of --keypair")
          .optional();

  private WalletCommands() {}

  public static List<Command> all() {
    return List.of(new WalletNew(), new WalletAddress(), new WalletBalance(), new WalletAirdrop());
  }

  static Address wallet(Invocation call) {
    return call.find(WALLET).orElseGet(() -> ChainConnection.of(call).signer().address());
  }
}
