package dev.ratectl.shell.commands.chain.wallet;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import org.jspecify.annotations.Nullable;

/** {@code wallet airdrop}. */
final class WalletAirdropCommand implements Command {
  record AirdropResult(boolean changed, @Nullable String signature, String address, long lamports)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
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
      Option.argument(
          "SOL", ValueType.of(WalletAirdropCommand::parseLamports), "The amount, such as 2 or 0.5");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("wallet airdrop", "Ask the cluster's faucet for SOL")
        .with(SOL, WalletCommands.WALLET)
        .example("wallet airdrop 1 -k guardian.json");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    Address wallet = WalletCommands.wallet(call);
    long lamports = call.get(SOL);
    chain.announceTarget();
    String signature =
        call.isDryRun() ? null : Faucet.airdrop(chain.rpc(), wallet, lamports).toString();
    return new AirdropResult(signature != null, signature, wallet.toString(), lamports);
  }

  private static long parseLamports(String sol) {
    long lamports = Lamports.parseSol(sol);
    if (lamports == 0) {
      throw new IllegalArgumentException("The amount must be greater than 0.");
    }
    return lamports;
  }
}
