package dev.ratectl.shell.wallet;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.terminal.Text;
import org.jspecify.annotations.Nullable;

/** {@code wallet airdrop}. */
final class WalletAirdrop implements Command {
  record Airdrop(boolean changed, @Nullable String signature, String address, long lamports)
      implements Result {
    @Override
    public void describe(Text text) {
      text.paragraph(
          changed ? "Sent " : "Dry run: this would ask for ",
          Lamports.asSol(lamports),
          changed ? " to " : " for ",
          address,
          ".");
      if (signature != null) {
        text.signature(signature);
      }
    }
  }

  private static final Option<Long> SOL =
      Option.argument("SOL", Value.of(WalletAirdrop::lamports), "The amount, such as 2 or 0.5");

  @Override
  public Spec spec() {
    return Spec.of("wallet airdrop", "Ask the cluster's faucet for SOL")
        .with(SOL, WalletCommands.WALLET)
        .example("wallet airdrop 1 -k guardian.json");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    Address wallet = WalletCommands.wallet(call);
    long lamports = call.get(SOL);
    chain.announce();
    String signature =
        call.isDryRun() ? null : Faucet.airdrop(chain.rpc(), wallet, lamports).toString();
    return new Airdrop(signature != null, signature, wallet.toString(), lamports);
  }

  private static long lamports(String sol) {
    long lamports = Lamports.parseSol(sol);
    if (lamports == 0) {
      throw new IllegalArgumentException("The amount must be greater than 0.");
    }
    return lamports;
  }
}
