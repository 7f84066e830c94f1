package dev.ratectl.shell.client;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.shell.chain.AdminChange;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Known;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** {@code client block} and {@code client unblock}. */
record ClientBlock(boolean block) implements Command {
  private static final Option<Address> WALLETS =
      Option.argument("WALLET", ChainConnection.ADDRESS, "A wallet's address")
          .optional()
          .repeatable();
  private static final Option<Path> FILE =
      Option.of("file", "FILE", Value.FILE, "A wallet a line, or CSV; - for standard input");

  @Override
  public Spec spec() {
    Spec spec =
        block
            ? Spec.of("client block", "Refuse every request of these wallets")
                .detail(
                    "The guardian may block too. Counts are kept. A wallet that is not registered gets a"
                        + " bucket, whose rent the fee payer pays and never gets back.")
            : Spec.of("client unblock", "Lift the block of these wallets")
                .detail("Counts are kept.");
    return spec.detail(
            "One bad address stops everything before anything is sent. Many wallets go in as few"
                + " transactions as fit, and running the command again finishes an interrupted batch.")
        .with(WALLETS, FILE)
        .with(AdminChange.OPTIONS)
        .example(spec.name() + " 9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin")
        .example(spec.name() + " --file wallets.csv --dry-run");
  }

  @Override
  public Result run(Invocation call) {
    Set<Address> wallets = new LinkedHashSet<>(call.all(WALLETS));
    call.find(FILE).ifPresent(file -> wallets.addAll(WalletFile.read(call, file)));
    if (wallets.isEmpty()) {
      throw Failure.badInput("Name at least one WALLET, or a --file of them.");
    }
    Known.WALLETS.add(call, call.all(WALLETS).stream().map(Address::toString).toList());
    List<Action> actions =
        wallets.stream().<Action>map(wallet -> new Action.SetBlocked(wallet, block)).toList();
    String subject =
        wallets.size() == 1
            ? wallets.iterator().next() + " is"
            : "All " + wallets.size() + " wallets are";
    String already = subject + (block ? " blocked already." : " unblocked already.");
    return new AdminChange(actions, this::done, already, plan -> {}).run(call);
  }

  private String done(List<Action> needed) {
    Object whom =
        needed.size() == 1 && needed.get(0) instanceof Action.SetBlocked only
            ? only.wallet()
            : needed.size() + " wallets";
    return (block ? "Blocked " : "Unblocked ") + whom + ".";
  }
}
