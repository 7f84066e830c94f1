package dev.ratectl.shell.commands.chain.limiter;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.owner.OwnerLimiter;
import dev.ratectl.chain.owner.RateLimitAccount;
import dev.ratectl.chain.owner.WalletQuota;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.TransactionCost;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.math.BigInteger;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code limiter check}. */
final class LimiterCheckCommand implements Command {
  private static final Option<Long> LIMIT =
      LimiterCommands.limit("With --window-duration: refuse a limiter that has other terms");
  private static final Option<Long> WINDOW =
      LimiterCommands.window("With --limit: refuse a limiter that has other terms");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("limiter check", "Spend one request of the signer's own limiter")
        .alias("check-request")
        .detail(
            "A denial exits with code 3. The first allowed request accepts the limiter's"
                + " terms permanently. Anyone may have set those terms, so give the ones that you"
                + " expect with --limit and --window-duration. Other terms then exit with code 1,"
                + " and no request is spent.")
        .with(LIMIT, WINDOW, ChainConnection.COMPUTE_UNIT_PRICE)
        .example("limiter check --keypair alice.json")
        .example("limiter check --limit 100 --window-duration 60");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.has(LIMIT) != call.has(WINDOW)) {
      throw CommandException.badInput(
          "Give both --limit and --window-duration, because the first request accepts both.");
    }
    ChainConnection chain = ChainConnection.forSending(call);
    OwnerLimiter limiter = LimiterCommands.limiter(chain);
    Address owner = chain.signer().address();
    // A wrong key or reason fails here, before any node is contacted.
    chain.feePayer();
    chain.memo();
    chain.announceTarget();
    RateLimitAccount before = limiter.account(owner);
    Draft request = request(call, chain, before);
    String prompt =
        before.isFinal()
            ? "Spend a request of " + owner + "?"
            : "Accept " + before.quota() + " permanently, and spend the first request?";
    chain.confirmIfProtected(prompt, text -> {});

    try {
      return check(call, chain, request, before);
    } catch (RejectedException e) {
      if (!OwnerLimiter.wasAlreadyFinal(e)) {
        throw e;
      }
      e.landed()
          .ifPresent(
              failed ->
                  call.console()
                      .note(
                          "Another request was the first, so transaction "
                              + failed
                              + " failed and paid its fee. Trying again."));
      RateLimitAccount used = limiter.account(owner);
      return check(call, chain, request(call, chain, used), used);
    }
  }

  private static Draft request(Invocation call, ChainConnection chain, RateLimitAccount found) {
    OwnerLimiter limiter = LimiterCommands.limiter(chain);
    Draft request =
        call.has(LIMIT)
            ? limiter.request(
                chain.signer(),
                chain.feePayer(),
                found,
                WalletQuota.of(call.get(LIMIT), call.get(WINDOW)))
            : limiter.request(chain.signer(), chain.feePayer());
    return request.withMemo(chain.memo());
  }

  private static CommandResult check(
      Invocation call, ChainConnection chain, Draft request, RateLimitAccount before) {
    OwnerLimiter limiter = LimiterCommands.limiter(chain);
    Decision decision = call.isDryRun() ? limiter.simulate(request) : limiter.check(request);
    Optional<OwnerLimiterView> after =
        chain.readAfterSend(() -> OwnerLimiterView.read(chain, before.owner()));
    if (decision instanceof Decision.Denied denied) {
      return new DeniedResult(
          false,
          denied.reason().toString(),
          false,
          Objects.toString(denied.signature(), null),
          after.map(OwnerLimiterView::retryAfterSeconds).orElse(null),
          before.quota());
    }
    var allowed = (Decision.Allowed) decision;
    TransactionCost cost =
        TransactionCost.of(Stream.ofNullable(allowed.signature()).toList(), allowed.fee(), 0);
    return new AllowedResult(
        true,
        !call.isDryRun(),
        cost.lastSignature(),
        call.isDryRun(),
        after.map(OwnerLimiterView::remaining).orElse(null),
        cost,
        before);
  }

  record AllowedResult(
      boolean allowed,
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      @Nullable BigInteger remaining,
      @JsonUnwrapped TransactionCost cost,
      @JsonIgnore RateLimitAccount before)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      text.paragraph(
          dryRun ? "Dry run: this would be allowed. Nothing was sent." : Style.GOOD.of("Allowed."));
      text.field("Remaining", remaining);
      text.field("Limit", before.quota(), before.isFinal() || dryRun ? "" : ", final from now on");
      cost.describe(text);
    }
  }

  record DeniedResult(
      boolean allowed,
      String reason,
      boolean changed,
      @Nullable String signature,
      @Nullable Long retryAfterSeconds,
      @JsonIgnore WalletQuota terms)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      String next =
          retryAfterSeconds == null
              ? ""
              : " Try again in " + SecondsFormat.format(retryAfterSeconds) + ".";
      if (terms.limit().signum() == 0) {
        next = " Set other terms with `limiter init --replace`.";
      }
      text.paragraph(
          Style.BAD.of("Denied: " + reason + "."),
          " Rate limit exceeded: the limiter allows " + terms + ".",
          next);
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
