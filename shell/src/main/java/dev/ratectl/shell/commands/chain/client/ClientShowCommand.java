package dev.ratectl.shell.commands.chain.client;

import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Client;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.time.Instant;
import java.util.List;

/** {@code client show}. */
final class ClientShowCommand implements Command {
  private static final Option<Address> WALLET =
      Option.argument("WALLET", ChainConnection.ADDRESS, "The wallet to show, if not the signer")
          .optional();

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("client show", "Show one wallet's ClientBucket")
        .detail(
            "The request count and the window start are the values stored by the wallet's"
                + " last request. The remaining requests are calculated for the cluster's current"
                + " time, and do not take a block or a pause into account.")
        .with(WALLET)
        .example("client show");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    Address wallet = call.find(WALLET).orElseGet(() -> chain.signer().address());
    Client client = chain.limiter().client(wallet);
    ClientBucket bucket = client.bucket();
    CompletionCache.WALLETS.add(call, List.of(wallet.toString()));
    return new ClientShowResult(
        wallet.toString(),
        bucket.requestCount(),
        bucket.windowStart(),
        bucket.totalRequests(),
        bucket.blocked(),
        client.remaining(),
        client.secondsToWait(),
        client.config().paused(),
        client.config().limits().inEffect());
  }

  record ClientShowResult(
      String wallet,
      long requestCount,
      long windowStart,
      long totalRequests,
      boolean blocked,
      long remaining,
      long retryAfterSeconds,
      boolean paused,
      String inEffect)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.field("Wallet", wallet);
      text.field(
          "State",
          blocked ? Style.BAD.of("blocked") : Style.GOOD.of("not blocked"),
          paused ? "; the limiter is paused" : "");
      text.field(
          "Remaining",
          remaining,
          remaining > 0 ? "" : "; more in " + SecondsFormat.format(retryAfterSeconds));
      text.field("Limit", inEffect);
      text.field("Request count", requestCount);
      text.field("Window start", Instant.ofEpochSecond(windowStart));
      text.field("Total requests", totalRequests);
    }
  }
}
