package dev.ratectl.shell.client;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.chain.Changed;
import dev.ratectl.shell.chain.Cost;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Known;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code client register}. */
final class ClientRegister implements Command {
  @Override
  public Spec spec() {
    return Spec.of("client register", "Create the signer's ClientBucket")
        .detail(
            "The wallet in --keypair pays the rent. Registering is refused while the limiter is paused.")
        .with(ChainConnection.PRICE)
        .example("client register --keypair alice.json");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    RateLimiter limiter = chain.limiter();
    Signer client = chain.signer();
    Signer payer = chain.feePayer();
    String wallet = client.address().toString();
    String memo = chain.memo();
    chain.requireKeys(client, payer);
    chain.announce();
    Optional<Draft> plan = limiter.planRegistration(client, payer);
    if (plan.isEmpty()) {
      return new Registered(false, null, false, wallet, Cost.of(List.of(), 0, 0));
    }
    Draft draft = plan.get().withMemo(memo);
    long rent = chain.rpc().reads().rent(ClientBucket.SIZE);
    if (call.isDryRun()) {
      return new Registered(
          false,
          null,
          true,
          wallet,
          Cost.of(List.of(), chain.sender().simulate(draft).fee(), rent));
    }
    chain.confirmWhereCareful("Register " + wallet + "?", Cost.of(List.of(), 0, rent)::describe);
    Receipt receipt = chain.sender().send(draft);
    Known.WALLETS.add(call, List.of(wallet));
    Cost cost = Cost.of(List.of(receipt.signature()), receipt.execution().fee(), rent);
    return new Registered(true, cost.lastSignature(), false, wallet, cost);
  }

  record Registered(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      String wallet,
      @JsonUnwrapped Cost cost)
      implements Changed {
    @Override
    public void describe(Text text) {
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
