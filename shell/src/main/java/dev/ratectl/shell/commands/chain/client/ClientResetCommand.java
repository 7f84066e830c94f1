package dev.ratectl.shell.commands.chain.client;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;

/** {@code client reset}. */
final class ClientResetCommand implements Command {
  private static final Option<Address> WALLET =
      Option.argument("WALLET", ChainConnection.ADDRESS, "The wallet's address");
  private static final Option<Boolean> UNBLOCK =
      Option.flag("unblock", "Reset even a blocked wallet, which also unblocks it");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("client reset", "Restore a wallet's full quota")
        .detail(
            "The wallet's request count becomes 0, and its window starts now. Its total"
                + " request count is kept.")
        .with(WALLET, UNBLOCK)
        .with(AdminChange.OPTIONS)
        .example("client reset 9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin");
  }

  @Override
  public CommandResult run(Invocation call) {
    Address wallet = call.get(WALLET);
    String message = "Reset " + wallet + ".";
    return AdminChange.of(new Action.Reset(wallet), message, message)
        .guardedBy(
            plan -> {
              if (!call.has(UNBLOCK)
                  && plan.buckets().values().stream().anyMatch(ClientBucket::blocked)) {
                throw CommandException.failed(
                    "client_blocked",
                    wallet
                        + " is blocked, and a reset would unblock it. Nothing changed. Add --unblock to"
                        + " reset and unblock it.");
              }
            })
        .run(call);
  }
}
