package dev.ratectl.shell.commands.chain.wallet;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code wallet balance}. */
final class WalletBalanceCommand implements Command {
  record BalanceResult(String address, long lamports) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.line(Lamports.asSol(lamports));
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("wallet balance", "Show a wallet's SOL balance")
        .with(WalletCommands.WALLET)
        .example("wallet balance");
  }

  @Override
  public CommandResult run(Invocation call) {
    Address wallet = WalletCommands.wallet(call);
    return new BalanceResult(
        wallet.toString(), ChainConnection.of(call).rpc().reads().balance(wallet));
  }
}
