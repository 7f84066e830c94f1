package dev.ratectl.shell.wallet;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Text;

/** {@code wallet balance}. */
final class WalletBalance implements Command {
  record Balance(String address, long lamports) implements Result {
    @Override
    public void describe(Text text) {
      text.line(Lamports.asSol(lamports));
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("wallet balance", "Show a wallet's SOL balance")
        .with(WalletCommands.WALLET)
        .example("wallet balance");
  }

  @Override
  public Result run(Invocation call) {
    Address wallet = WalletCommands.wallet(call);
    return new Balance(wallet.toString(), ChainConnection.of(call).rpc().reads().balance(wallet));
  }
}
