package dev.ratectl.shell.client;

import dev.ratectl.chain.Seconds;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Client;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Known;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.time.Instant;
import java.util.List;

/** {@code client show}. */
final class ClientShow implements Command {
  private static final Option<Address> WALLET =
      Option.argument("WALLET", ChainConnection.ADDRESS, "The wallet to show, if not the signer")
          .optional();

  @Override
  public Spec spec() {
    return Spec.of("client show", "Show one wallet's ClientBucket")
        .detail(
            "The request count and the window start are the values stored by the wallet's"
                + " last request. The remaining requests are calculated for the cluster's current"
                + " time, and do not take a block or a pause into account.")
        .with(WALLET)
        .example("client show");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.of(call);
    Address wallet = call.find(WALLET).orElseGet(() -> chain.signer().address());
    Client client = chain.limiter().client(wallet);
    ClientBucket bucket = client.bucket();
    Known.WALLETS.add(call, List.of(wallet.toString()));
    return new Shown(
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

  record Shown(
      String wallet,
      long requestCount,
      long windowStart,
      long totalRequests,
      boolean blocked,
      long remaining,
      long retryAfterSeconds,
      boolean paused,
      String inEffect)
      implements Result {
    @Override
    public void describe(Text text) {
      text.field("Wallet", wallet);
      text.field(
          "State",
          blocked ? Style.BAD.of("blocked") : Style.GOOD.of("not blocked"),
          paused ? "; the limiter is paused" : "");
      text.field(
          "Remaining",
          remaining,
          remaining > 0 ? "" : "; more in " + Seconds.format(retryAfterSeconds));
      text.field("Limit", inEffect);
      text.field("Request count", requestCount);
      text.field("Window start", Instant.ofEpochSecond(windowStart));
      text.field("Total requests", totalRequests);
    }
  }
}
