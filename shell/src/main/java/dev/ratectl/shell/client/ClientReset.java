package dev.ratectl.shell.client;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.shell.chain.AdminChange;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code client reset}. */
final class ClientReset implements Command {
  private static final Option<Address> WALLET =
      Option.argument("WALLET", ChainConnection.ADDRESS, "The wallet's address");
  private static final Option<Boolean> UNBLOCK =
      Option.flag("unblock", "Reset even a blocked wallet, which also unblocks it");

  @Override
  public Spec spec() {
    return Spec.of("client reset", "Restore a wallet's full quota")
        .detail(
            "The wallet's request count becomes 0, and its window starts now. Its total"
                + " request count is kept.")
        .with(WALLET, UNBLOCK)
        .with(AdminChange.OPTIONS)
        .example("client reset 9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin");
  }

  @Override
  public Result run(Invocation call) {
    Address wallet = call.get(WALLET);
    String done = "Reset " + wallet + ".";
    return AdminChange.of(new Action.Reset(wallet), done, done)
        .guardedBy(
            plan -> {
              if (!call.has(UNBLOCK)
                  && plan.buckets().values().stream().anyMatch(ClientBucket::blocked)) {
                throw Failure.failed(
                    "client_blocked",
                    wallet
                        + " is blocked, and a reset would unblock it. Nothing changed. Add --unblock to"
                        + " reset and unblock it.");
              }
            })
        .run(call);
  }
}
