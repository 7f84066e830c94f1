package dev.ratectl.shell.ownerlimiter;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.Seconds;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.owner.OwnerLimiter;
import dev.ratectl.chain.owner.RateLimitAccount;
import dev.ratectl.chain.owner.Terms;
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
import java.math.BigInteger;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code limiter check}. */
final class LimiterCheck implements Command {
  @Override
  public Spec spec() {
    return Spec.of("limiter check", "Spend one request of the signer's own limiter")
        .alias("check-request")
        .detail(
            "A denial exits with code 3. The first allowed request accepts the limiter's"
                + " terms permanently. Anyone may have set those terms, so read them first with"
                + " `limiter show`.")
        .with(ChainConnection.PRICE)
        .example("limiter check --keypair alice.json");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    OwnerLimiter limiter = LimiterCommands.limiter(chain);
    Address owner = chain.signer().address();
    Draft request =
        limiter.request(chain.signer(), chain.feePayer()).withMemo(call.reason().orElse(null));
    chain.announce();
    RateLimitAccount before = limiter.account(owner);
    String question =
        before.isFinal()
            ? "Spend a request of " + owner + "?"
            : "Accept " + before.terms() + " permanently, and spend the first request?";
    chain.confirmWhereCareful(question, text -> {});

    Decision decision = call.isDryRun() ? limiter.simulate(request) : limiter.check(request);
    Optional<LimiterView> after = chain.afterwards(() -> LimiterView.read(chain, owner));
    if (decision instanceof Decision.Denied denied) {
      return new Denied(
          false,
          denied.reason().toString(),
          false,
          Objects.toString(denied.signature(), null),
          after.map(LimiterView::retryAfterSeconds).orElse(null),
          before.terms());
    }
    var allowed = (Decision.Allowed) decision;
    Cost cost = Cost.of(Stream.ofNullable(allowed.signature()).toList(), allowed.fee(), 0);
    return new Allowed(
        true,
        !call.isDryRun(),
        cost.lastSignature(),
        call.isDryRun(),
        after.map(LimiterView::remaining).orElse(null),
        cost,
        before);
  }

  record Allowed(
      boolean allowed,
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      @Nullable BigInteger remaining,
      @JsonUnwrapped Cost cost,
      @JsonIgnore RateLimitAccount before)
      implements Changed {
    @Override
    public void describe(Text text) {
      text.paragraph(
          dryRun ? "Dry run: this would be allowed. Nothing was sent." : Style.GOOD.of("Allowed."));
      text.field("Remaining", remaining);
      text.field("Limit", before.terms(), before.isFinal() || dryRun ? "" : ", final from now on");
      cost.describe(text);
    }
  }

  record Denied(
      boolean allowed,
      String reason,
      boolean changed,
      @Nullable String signature,
      @Nullable Long retryAfterSeconds,
      @JsonIgnore Terms terms)
      implements Changed {
    @Override
    public void describe(Text text) {
      String next =
          retryAfterSeconds == null
              ? ""
              : " Try again in " + Seconds.format(retryAfterSeconds) + ".";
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
