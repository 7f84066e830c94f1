package dev.ratectl.shell.compare;

import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.compare.measure.Purse;
import dev.ratectl.shell.compare.measure.Quote;
import dev.ratectl.shell.compare.measure.Spend;
import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.web2.Web2Connection;
import java.util.regex.Pattern;

/** All that is checked and asked before a measurement spends anything. */
final class Consent {
  private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[::1]");

  private Consent() {}

  /** Returns the funder's purse once it is known to hold enough, and its owner has agreed. */
  static Purse obtain(Invocation call, Spend spend, Quote quote) {
    ChainConnection chain = ChainConnection.of(call);
    Purse purse = purse(call);
    chain.announce();
    Web2Connection.of(call).announce();
    if (!purse.leftovers().isEmpty()) {
      call.console()
          .warn("Another run has left a throwaway wallet. `compare --recover` takes its SOL back.");
    }
    long needed = spend.most() + spend.loanLamports() + quote.reserveLamports();
    long held = chain.rpc().reads().balance(purse.funder());
    if (held < needed) {
      throw Failure.failed(
          "insufficient_funds",
          "%s holds %s, and the comparison needs %s at hand. Nothing was sent. Fund it, name another --fee-payer, or ask for fewer --samples and --requests."
              .formatted(purse.funder(), Lamports.asSol(held), Lamports.asSol(needed)));
    }
    if (!isLocal(call) || Target.of(call).isProtected()) {
      call.console().preview(new Estimate(spend)::describe);
      String question = "Spend up to " + Lamports.asSol(spend.most()) + " of " + purse.funder();
      chain.confirm(question + "?", alreadyShown -> {});
    }
    return purse;
  }

  static Purse purse(Invocation call) {
    return new Purse(ChainConnection.of(call), new Home(call.session().variables()));
  }

  /** A tunnel makes mainnet look local, and a private cluster has no name: so both are checked. */
  static boolean isLocal(Invocation call) {
    return ChainConnection.of(call).rpc().cluster().name().isEmpty()
        && Endpoint.parseList(Target.of(call).require(Setting.URL)).stream()
            .allMatch(endpoint -> LOOPBACK.matcher(endpoint.uri().getHost()).matches());
  }
}
