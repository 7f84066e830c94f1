package dev.ratectl.shell.commands.chain.client;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.commands.chain.support.TransactionCost;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code client register}. */
final class ClientRegisterCommand implements Command {
  private static final Option<Boolean> SPONSOR =
      Option.flag("sponsor", "Take the rent from --fee-payer, so that the wallet needs no SOL");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("client register", "Create the signer's ClientBucket")
        .detail(
            "The wallet in --keypair signs, and pays the rent unless --sponsor is given. The rent"
                + " is never refunded. Registering is refused while the limiter is paused.")
        .with(SPONSOR, ChainConnection.COMPUTE_UNIT_PRICE)
        .example("client register --keypair alice.json")
        .example("client register --keypair alice.json --fee-payer operator.json --sponsor");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    boolean hasOtherPayer = !chain.signer().address().equals(chain.feePayer().address());
    if (call.has(SPONSOR) && !hasOtherPayer) {
      throw CommandException.badInput(
          "--sponsor needs another key to pay for the wallet. Give it with --fee-payer.");
    }
    try {
      return register(call, chain);
    } catch (RejectedException e) {
      boolean lacksRent = e.name().equals("InsufficientFunds");
      throw lacksRent && hasOtherPayer && !call.has(SPONSOR)
          ? e.followedBy(
              "That key is the wallet, "
                  + chain.signer().address()
                  + ". Add --sponsor to take the rent from the fee payer instead.")
          : e;
    }
  }

  private static CommandResult register(Invocation call, ChainConnection chain) {
    RateLimiter limiter = chain.limiter();
    Signer client = chain.signer();
    Signer payer = chain.feePayer();
    String wallet = client.address().toString();
    String memo = chain.memo();
    chain.requireKeys(client, payer);
    chain.announceTarget();
    ReadCheck.Planned<Optional<Draft>> planned =
        ReadCheck.plan(call, () -> limiter.planRegistration(client, payer), Optional::isEmpty);
    Optional<Draft> plan = planned.plan();
    if (plan.isEmpty()) {
      return new RegisterResult(
          false, null, false, wallet, TransactionCost.of(List.of(), 0, 0).after(planned));
    }
    long rent = limiter.registrationRent(client.address());
    Draft draft =
        (call.has(SPONSOR) ? limiter.sponsoredRegistration(client, payer, rent) : plan.get())
            .withMemo(memo);
    if (call.isDryRun()) {
      return new RegisterResult(
          false,
          null,
          true,
          wallet,
          TransactionCost.of(List.of(), chain.sender().simulate(draft).fee(), rent).after(planned));
    }
    chain.confirmIfProtected(
        "Register " + wallet + "?", TransactionCost.of(List.of(), 0, rent)::describe);
    Receipt receipt = chain.sender().send(draft);
    CompletionCache.WALLETS.add(call, List.of(wallet));
    TransactionCost cost =
        TransactionCost.of(List.of(receipt.signature()), receipt.execution().fee(), rent)
            .after(planned);
    return new RegisterResult(true, cost.lastSignature(), false, wallet, cost);
  }

  record RegisterResult(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      String wallet,
      @JsonUnwrapped TransactionCost cost)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      if (dryRun) {
        text.paragraph("Dry run: this would register ", wallet, ". Nothing was sent.");
      } else {
        text.paragraph(
            changed
                ? Style.GOOD.of("Registered " + wallet + ".")
                : wallet + " is already registered.");
      }
      cost.describe(text);
    }
  }
}
