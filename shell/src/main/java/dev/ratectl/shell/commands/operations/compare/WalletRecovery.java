package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.comparison.measure.ThrowawayWallets;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * `compare --recover`, which returns the SOL that interrupted runs left in their wallets.
 *
 * @param lamports the amount returned, or in a dry run the amount that would be
 * @param kept the key files that remain
 */
record WalletRecovery(
    boolean changed, boolean dryRun, long lamports, List<Path> kept, @Nullable ReadCheck readCheck)
    implements CommandResult {

  static WalletRecovery run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    ThrowawayWallets wallets = SpendConfirmation.wallets(call);
    chain.announceTarget();
    List<Path> leftoverKeys = wallets.leftoverKeys();
    // A key is deleted when its wallet looks empty, so that read must be current.
    ReadCheck.Planned<Long> balances =
        ReadCheck.plan(
            call,
            () -> leftoverKeys.stream().mapToLong(wallets::balance).sum(),
            unused -> leftoverKeys.stream().anyMatch(ThrowawayWallets::hasFundingExpired));
    long balance = balances.plan();
    ReadCheck check = leftoverKeys.isEmpty() ? null : balances.check();
    if (call.isDryRun()) {
      return new WalletRecovery(false, true, balance, leftoverKeys, check);
    }
    if (balance > 0) {
      chain.confirmIfProtected(
          "Return " + Lamports.asSol(balance) + " to " + wallets.feePayer() + "?", text -> {});
    }
    leftoverKeys.forEach(wallets::recover);
    return new WalletRecovery(
        wallets.returned() > 0, false, wallets.returned(), wallets.leftoverKeys(), check);
  }

  @Override
  public void describe(TextOutput text) {
    if (lamports == 0) {
      text.line("No throwaway wallet of this fee payer holds any SOL on this cluster.");
    } else {
      text.line(
          dryRun ? "Dry run: this would recover " : "Recovered ", Lamports.asSol(lamports), ".");
    }
    ReadCheck.describe(text, readCheck, readCheck == null ? 0 : readCheck.feeLamports());
    if (!dryRun) {
      kept.forEach(
          file -> text.line("Key kept for an hour, because its funding may still land: ", file));
    }
  }
}
