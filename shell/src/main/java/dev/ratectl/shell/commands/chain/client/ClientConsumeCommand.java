package dev.ratectl.shell.commands.chain.client;

import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Client;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.limiter.Denial;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.TransactionCost;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code client consume}. */
final class ClientConsumeCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("client consume", "Spend one of the signer's requests")
        .detail(
            "A denial exits with code 3. It is detected in simulation, so nothing is sent"
                + " and no fee is paid, unless another request uses up the quota between the"
                + " simulation and the transaction.")
        .with(ChainConnection.COMPUTE_UNIT_PRICE)
        .example("client consume --keypair alice.json");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    RateLimiter limiter = chain.limiter();
    Address wallet = chain.signer().address();
    Draft request = limiter.request(chain.signer(), chain.feePayer()).withMemo(chain.memo());
    chain.requireKeys(chain.signer(), chain.feePayer());
    chain.announceTarget();
    chain.confirmIfProtected("Spend a request of " + wallet + "?", text -> {});
    Decision decision = call.isDryRun() ? limiter.simulate(request) : limiter.consume(request);
    Optional<Client> client = chain.readAfterSend(() -> limiter.client(wallet));
    if (decision instanceof Decision.Allowed allowed) {
      return new AllowedResult(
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
    return new DeniedResult(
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

  record AllowedResult(
      boolean allowed,
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      @Nullable Long remaining,
      long feeLamports,
      long computeUnits)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      text.paragraph(
          dryRun ? "Dry run: this would be allowed. Nothing was sent." : Style.GOOD.of("Allowed."));
      text.field("Remaining", remaining).field("Compute units", computeUnits);
      new TransactionCost(Stream.ofNullable(signature).toList(), feeLamports, 0, null)
          .describe(text);
    }
  }

  record DeniedResult(
      boolean allowed,
      String reason,
      String message,
      boolean changed,
      @Nullable String signature,
      @Nullable Long retryAfterSeconds)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      String retry =
          retryAfterSeconds == null
              ? ""
              : " Try again in " + SecondsFormat.format(retryAfterSeconds) + ".";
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
