package dev.ratectl.shell.wallet;

import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Text;

/** {@code wallet address}. */
final class WalletAddress implements Command {
  record Shown(String address) implements Result {
    @Override
    public void describe(Text text) {
      text.line(address);
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("wallet address", "Print the address of --keypair")
        .example("wallet address -k guardian.json");
  }

  @Override
  public Result run(Invocation call) {
    return new Shown(ChainConnection.of(call).signer().address().toString());
  }
}
