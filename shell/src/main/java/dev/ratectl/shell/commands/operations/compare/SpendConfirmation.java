package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.comparison.measure.PriceQuote;
import dev.ratectl.shell.comparison.measure.SpendPlan;
import dev.ratectl.shell.comparison.measure.ThrowawayWallets;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The checks and the confirmation prompt that come before a measurement spends any SOL. */
final class SpendConfirmation {
  private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[::1]");

  private SpendConfirmation() {}

  /**
   * Returns the wallets to use, once the fee payer is known to hold enough and the user has agreed.
   */
  static ThrowawayWallets confirm(Invocation call, SpendPlan spend, PriceQuote quote) {
    ChainConnection chain = ChainConnection.of(call);
    ThrowawayWallets wallets = wallets(call);
    chain.announceTarget();
    Web2Connection.of(call).announceTarget();
    if (!wallets.leftoverKeys().isEmpty()) {
      call.console()
          .warn(
              "Another run has left a throwaway wallet. Run `compare --recover` to get its SOL back.");
    }
    long needed = spend.maxLamports() + spend.loanLamports() + quote.reserveLamports();
    long balance = chain.rpc().reads().balance(wallets.feePayer());
    if (balance < needed) {
      throw CommandException.failed(
          "insufficient_funds",
          "%s holds %s, but the comparison needs %s. Nothing was sent. Fund it, use another --fee-payer, or lower --samples and --requests."
              .formatted(wallets.feePayer(), Lamports.asSol(balance), Lamports.asSol(needed)));
    }
    if (!isLocalNode(call) || ResolvedTarget.of(call).isProtected()) {
      call.console().preview(new SpendEstimate(spend)::describe);
      String max = Lamports.asSol(spend.maxLamports());
      chain.confirm("Spend up to " + max + " from " + wallets.feePayer() + "?", alreadyShown -> {});
    }
    return wallets;
  }

  static ThrowawayWallets wallets(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    Path state = new RatectlHome(call.session().variables()).state();
    return new ThrowawayWallets(chain.feePayer(), chain.sender(), call.sendTimeout(), state);
  }

  /**
   * Checks both the cluster and the host: a tunnel makes mainnet look local, and a private cluster
   * has no name.
   */
  static boolean isLocalNode(Invocation call) {
    return ChainConnection.of(call).rpc().cluster().name().isEmpty()
        && Endpoint.parseList(ResolvedTarget.of(call).require(Setting.URL)).stream()
            .allMatch(endpoint -> LOOPBACK.matcher(endpoint.uri().getHost()).matches());
  }
}
