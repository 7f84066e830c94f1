package dev.ratectl.shell.commands.chain.client;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** {@code client block} and {@code client unblock}. */
record ClientBlockCommand(boolean block) implements Command {
  private static final Option<Path> FILE =
      Option.of(
          "file", "FILE", ValueType.FILE, "One wallet per line, or CSV; - for standard input");

  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        block
            ? CommandSpec.of("client block", "Deny every request from these wallets")
                .detail(
                    "The admin or the guardian can block. Request counts are kept. If a wallet is"
                        + " not registered, a bucket is created for it; the fee payer pays its rent,"
                        + " which is never refunded.")
            : CommandSpec.of("client unblock", "Unblock these wallets")
                .detail("Request counts are kept.");
    return spec.detail(
            "A file may hold up to "
                + WalletFile.MAX_WALLETS_TEXT
                + " wallets. If any address is invalid, nothing is sent. The wallets are packed into as few"
                + " transactions as possible. If a batch is interrupted, run the command again to"
                + " finish it.")
        .with(wallets(), FILE)
        .with(AdminChange.OPTIONS)
        .example(spec.name() + " 9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin")
        .example(spec.name() + " --file wallets.csv --dry-run");
  }

  @Override
  public CommandResult run(Invocation call) {
    Set<Address> wallets = new LinkedHashSet<>(call.all(wallets()));
    call.find(FILE).ifPresent(file -> wallets.addAll(WalletFile.read(call, file)));
    if (wallets.isEmpty()) {
      throw CommandException.badInput(
          "Give at least one WALLET, or a list of wallets with --file.");
    }
    CompletionCache.WALLETS.add(call, call.all(wallets()).stream().map(Address::toString).toList());
    List<Action> actions =
        wallets.stream().<Action>map(wallet -> new Action.SetBlocked(wallet, block)).toList();
    String subject =
        wallets.size() == 1
            ? wallets.iterator().next() + " is"
            : "All " + wallets.size() + " wallets are";
    String unchangedMessage = subject + (block ? " already blocked." : " already unblocked.");
    return new AdminChange(actions, this::successMessage, unchangedMessage, plan -> {}).run(call);
  }

  private Option<Address> wallets() {
    ValueType<Address> type =
        ValueType.of(this::parseWallet).completedFrom(ValueType.CompletionSource.WALLETS);
    return Option.argument("WALLET", type, "A wallet's address").optional().repeatable();
  }

  /** No wallet has a dot or a colon, and every IP address has one. */
  private Address parseWallet(String text) {
    if ((text.contains(".") || text.contains(":"))
        && FallibleTask.run(() -> Cidr.parse(text)).value().isPresent()) {
      throw new IllegalArgumentException(
          "%s is %s, not a wallet. Run `caller %s --ip %s`, which acts on the Web2 plane."
              .formatted(
                  text,
                  text.contains("/") ? "a CIDR block" : "an IP address",
                  block ? "block" : "unblock",
                  text));
    }
    return Address.parse(text);
  }

  private String successMessage(List<Action> needed) {
    Object target =
        needed.size() == 1 && needed.get(0) instanceof Action.SetBlocked only
            ? only.wallet()
            : needed.size() + " wallets";
    return (block ? "Blocked " : "Unblocked ") + target + ".";
  }
}
