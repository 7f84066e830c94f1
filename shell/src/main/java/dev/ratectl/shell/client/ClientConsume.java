package dev.ratectl.shell.client;

import dev.ratectl.chain.Seconds;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Client;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.limiter.Denial;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.chain.Changed;
import dev.ratectl.shell.chain.Cost;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code client consume}. */
final class ClientConsume implements Command {
  @Override
  public Spec spec() {
    return Spec.of("client consume", "Spend one of the signer's requests")
        .detail(
            "A denial exits with code 3. It is detected in simulation, so nothing is sent"
                + " and no fee is paid, unless another request uses up the quota between the"
                + " simulation and the transaction.")
        .with(ChainConnection.PRICE)
        .example("client consume --keypair alice.json");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    RateLimiter limiter = chain.limiter();
    Address wallet = chain.signer().address();
    Draft request = limiter.request(chain.signer(), chain.feePayer()).withMemo(chain.memo());
    chain.requireKeys(chain.signer(), chain.feePayer());
    chain.announce();
    chain.confirmWhereCareful("Spend a request of " + wallet + "?", text -> {});
    Decision decision = call.isDryRun() ? limiter.simulate(request) : limiter.consume(request);
    Optional<Client> client = chain.afterwards(() -> limiter.client(wallet));
    if (decision instanceof Decision.Allowed allowed) {
      return new Allowed(
          true,
          !call.isDryRun(),
          Objects.toString(allowed.signature(), null),
          call.isDryRun(),
          client.map(Client::remaining).orElse(null),
          allowed.fee(),
          allowed.computeUnits());
    }
    var denied = (Decision.Denied) decision;
    boolean limited =
        denied.reason() == Denial.RATE_LIMIT_EXCEEDED
            || denied.reason() == Denial.BURST_LIMIT_EXCEEDED;
    return new Denied(
        false,
        denied.reason().toString(),
        explain(denied.reason()),
        false,
        Objects.toString(denied.signature(), null),
        limited ? client.map(Client::secondsToWait).orElse(null) : null);
  }

  private static String explain(Denial denial) {
    return switch (denial) {
      case RATE_LIMIT_EXCEEDED -> "The wallet has used all the requests of this window.";
      case BURST_LIMIT_EXCEEDED -> "The wallet has reached the burst limit.";
      case CLIENT_BLOCKED ->
          "The wallet is blocked. The admin can unblock it with `client unblock`.";
      case PROGRAM_PAUSED -> "The limiter is paused. The admin can resume it with `resume`.";
    };
  }

  record Allowed(
      boolean allowed,
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      @Nullable Long remaining,
      long feeLamports,
      long computeUnits)
      implements Changed {
    @Override
    public void describe(Text text) {
      text.paragraph(
          dryRun ? "Dry run: this would be allowed. Nothing was sent." : Style.GOOD.of("Allowed."));
      text.field("Remaining", remaining).field("Compute units", computeUnits);
      new Cost(Stream.ofNullable(signature).toList(), feeLamports, 0).describe(text);
    }
  }

  record Denied(
      boolean allowed,
      String reason,
      String message,
      boolean changed,
      @Nullable String signature,
      @Nullable Long retryAfterSeconds)
      implements Changed {
    @Override
    public void describe(Text text) {
      String retry =
          retryAfterSeconds == null
              ? ""
              : " Try again in " + Seconds.format(retryAfterSeconds) + ".";
      text.paragraph(Style.BAD.of("Denied: " + reason + "."), " ", message, retry);
      if (signature != null) {
        text.paragraph("The request was denied on chain, so its fee was charged.")
            .signature(signature);
      }
    }

    @Override
    public ExitCode exitCode() {
      return ExitCode.DENIED;
    }
  }
}
