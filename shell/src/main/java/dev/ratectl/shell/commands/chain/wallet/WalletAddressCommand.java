package dev.ratectl.shell.commands.chain.wallet;

import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code wallet address}. */
final class WalletAddressCommand implements Command {
  record AddressResult(String address) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.line(address);
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("wallet address", "Print the address of --keypair")
        .example("wallet address -k guardian.json");
  }

  @Override
  public CommandResult run(Invocation call) {
    return new AddressResult(ChainConnection.of(call).signer().address().toString());
  }
}
