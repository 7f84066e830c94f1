package dev.ratectl.shell.commands.chain.limiter;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.owner.OwnerLimiter;
import dev.ratectl.chain.owner.WalletQuota;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.commands.chain.support.TransactionCost;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code limiter init}. */
final class LimiterInitCommand implements Command {
  private static final Option<Long> LIMIT = LimiterCommands.limit("Requests per window").required();
  private static final Option<Long> WINDOW =
      LimiterCommands.window("The window: seconds, or a duration such as 1h").required();
  private static final Option<Boolean> REPLACE =
      Option.flag("replace", "Replace the signer's unused limiter, in a single transaction");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("limiter init", "Create a wallet's own limiter")
        .alias("initialize-limiter")
        .detail(
            "The signer pays the rent, and the owner does not need to sign. The owner's"
                + " first allowed request makes the terms final. Until then, the owner can change"
                + " them with --replace.")
        .with(LIMIT, WINDOW, LimiterCommands.OWNER, REPLACE, ChainConnection.COMPUTE_UNIT_PRICE)
        .example("limiter init --limit 100 --window-duration 60");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    OwnerLimiter limiter = LimiterCommands.limiter(chain);
    Address owner = LimiterCommands.owner(call, chain);
    WalletQuota quota = WalletQuota.of(call.get(LIMIT), call.get(WINDOW));
    chain.announceTarget();
    ReadCheck.Planned<OwnerLimiter.SetupPlan> planned =
        ReadCheck.plan(
            call,
            () -> limiter.plan(owner, quota, call.has(REPLACE), chain.signer(), chain.feePayer()),
            plan -> plan.draft() == null);
    OwnerLimiter.SetupPlan setup = planned.plan();
    Draft needed = setup.draft();
    if (needed == null) {
      return LimiterInitResult.of(
          owner,
          quota,
          call,
          TransactionCost.of(List.of(), 0, 0).after(planned),
          owner + " already has a limiter of " + quota + ".");
    }
    Draft draft = needed.withMemo(call.reason().orElse(null));
    String description =
        owner
            + " a limiter of "
            + quota
            + (setup.before() == null ? "" : " in place of " + setup.before());
    // The rent of the replaced limiter pays for the new one.
    long rent = setup.before() == null ? limiter.rent() : 0;
    if (call.isDryRun()) {
      TransactionCost cost =
          TransactionCost.of(List.of(), chain.sender().simulate(draft).fee(), rent).after(planned);
      return LimiterInitResult.of(
          owner,
          quota,
          call,
          cost,
          "Dry run: this would give " + description + ". Nothing was sent.");
    }
    chain.confirmIfProtected(
        "Give " + description + "?", TransactionCost.of(List.of(), 0, rent)::describe);
    Receipt receipt = chain.sender().send(draft);
    TransactionCost cost =
        TransactionCost.of(List.of(receipt.signature()), receipt.execution().fee(), rent)
            .after(planned);
    return LimiterInitResult.of(owner, quota, call, cost, "Gave " + description + ".");
  }

  record LimiterInitResult(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      String owner,
      BigInteger limit,
      long windowDuration,
      @JsonUnwrapped TransactionCost cost,
      @JsonIgnore String headline)
      implements ChainChangeResult {
    static LimiterInitResult of(
        Address owner, WalletQuota quota, Invocation call, TransactionCost cost, String headline) {
      String signature = cost.lastSignature();
      return new LimiterInitResult(
          signature != null,
          signature,
          call.isDryRun(),
          owner.toString(),
          quota.limit(),
          quota.windowDuration(),
          cost,
          headline);
    }

    @Override
    public void describe(TextOutput text) {
      text.paragraph((changed ? Style.GOOD : Style.PLAIN).of(headline));
      cost.describe(text);
    }
  }
}
