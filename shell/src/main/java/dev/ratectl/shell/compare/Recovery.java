package dev.ratectl.shell.compare;

import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.compare.measure.Purse;
import dev.ratectl.shell.terminal.Text;
import java.nio.file.Path;
import java.util.List;

/**
 * The SOL that broken runs left in their wallets, taken back.
 *
 * @param lamports what came back, or in a dry run what would
 * @param kept the key files that are still there
 */
record Recovery(boolean changed, boolean dryRun, long lamports, List<Path> kept) implements Result {

  static Recovery run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    Purse purse = Consent.purse(call);
    chain.announce();
    List<Path> leftovers = purse.leftovers();
    long held = leftovers.stream().mapToLong(purse::balance).sum();
    if (call.isDryRun()) {
      return new Recovery(false, true, held, leftovers);
    }
    if (held > 0) {
      chain.confirmWhereCareful(
          "Take " + Lamports.asSol(held) + " back to " + purse.funder() + "?", text -> {});
    }
    leftovers.forEach(purse::recover);
    return new Recovery(purse.returned() > 0, false, purse.returned(), purse.leftovers());
  }

  @Override
  public void describe(Text text) {
    if (lamports == 0) {
      text.line("No throwaway wallet of this fee payer holds any SOL on this cluster.");
    } else {
      text.line(
          dryRun ? "Dry run: this would take back " : "Took back ", Lamports.asSol(lamports), ".");
    }
    if (!dryRun) {
      kept.forEach(file -> text.line("Kept for an hour, as its funding may yet land: ", file));
    }
  }
}
