package dev.ratectl.shell.ownerlimiter;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.owner.OwnerLimiter;
import dev.ratectl.chain.owner.Terms;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.chain.Changed;
import dev.ratectl.shell.chain.Cost;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code limiter init}. */
final class LimiterInit implements Command {
  private static final Option<Long> LIMIT =
      Option.of("limit", "N", Value.number(1, Long.MAX_VALUE), "Requests per window").required();
  private static final Option<Long> WINDOW =
      Option.of(
              "window-duration",
              "S",
              Value.DURATION.map(LimiterInit::seconds),
              "The window: seconds, or a duration such as 1h")
          .required();
  private static final Option<Boolean> REPLACE =
      Option.flag("replace", "Replace the signer's unused limiter, in a single transaction");

  @Override
  public Spec spec() {
    return Spec.of("limiter init", "Create a wallet's own limiter")
        .alias("initialize-limiter")
        .detail(
            "The signer pays the rent, and the owner does not need to sign. The owner's"
                + " first allowed request makes the terms final. Until then, the owner can change"
                + " them with --replace.")
        .with(LIMIT, WINDOW, LimiterCommands.OWNER, REPLACE, ChainConnection.PRICE)
        .example("limiter init --limit 100 --window-duration 60");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    OwnerLimiter limiter = LimiterCommands.limiter(chain);
    Address owner = LimiterCommands.owner(call, chain);
    Terms terms = Terms.of(call.get(LIMIT), call.get(WINDOW));
    OwnerLimiter.Setup setup =
        limiter.plan(owner, terms, call.has(REPLACE), chain.signer(), chain.feePayer());
    chain.announce();

    Draft planned = setup.draft();
    if (planned == null) {
      return Created.of(
          owner,
          terms,
          call,
          Cost.of(List.of(), 0, 0),
          owner + " already has a limiter of " + terms + ".");
    }
    Draft draft = planned.withMemo(call.reason().orElse(null));
    String gift =
        owner
            + " a limiter of "
            + terms
            + (setup.before() == null ? "" : " in place of " + setup.before());
    // The rent of the replaced limiter pays for the new one.
    long rent = setup.before() == null ? limiter.rent() : 0;
    if (call.isDryRun()) {
      Cost cost = Cost.of(List.of(), chain.sender().simulate(draft).fee(), rent);
      return Created.of(
          owner, terms, call, cost, "Dry run: this would give " + gift + ". Nothing was sent.");
    }
    chain.confirmWhereCareful("Give " + gift + "?", Cost.of(List.of(), 0, rent)::describe);
    Receipt receipt = chain.sender().send(draft);
    Cost cost = Cost.of(List.of(receipt.signature()), receipt.execution().fee(), rent);
    return Created.of(owner, terms, call, cost, "Gave " + gift + ".");
  }

  private static long seconds(Duration window) {
    if (window.toNanosPart() != 0) {
      throw new IllegalArgumentException("A window is a whole number of seconds.");
    }
    return window.toSeconds();
  }

  record Created(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      String owner,
      BigInteger limit,
      long windowDuration,
      @JsonUnwrapped Cost cost,
      @JsonIgnore String headline)
      implements Changed {
    static Created of(Address owner, Terms terms, Invocation call, Cost cost, String headline) {
      String signature = cost.lastSignature();
      return new Created(
          signature != null,
          signature,
          call.isDryRun(),
          owner.toString(),
          terms.limit(),
          terms.windowDuration(),
          cost,
          headline);
    }

    @Override
    public void describe(Text text) {
      text.paragraph((changed ? Style.GOOD : Style.PLAIN).of(headline));
      cost.describe(text);
    }
  }
}
