package dev.ratectl.shell.chain;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.offline.NonceCreation;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Nonce;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code chain nonce create}. */
final class ChainNonceCreate implements Command {
  @Override
  public Spec spec() {
    return Spec.of("chain nonce create", "Create a durable nonce, to sign a change in advance")
        .detail(
            "A change signed with --nonce stays valid until the nonce is used. Using the"
                + " nonce invalidates every other change signed with it, so create one nonce for"
                + " each file. Each run creates a new nonce account.")
        .with(Detour.NONCE_AUTHORITY, ChainConnection.PRICE)
        .example("chain nonce create");
  }

  @Override
  public Result run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    Address authority =
        call.find(Detour.NONCE_AUTHORITY).map(chain::key).orElseGet(chain::signer).address();
    Signer payer = chain.feePayer();
    String memo = chain.memo();
    chain.requireKeys(payer);
    chain.announce();
    NonceCreation plan = NonceCreation.plan(chain.rpc(), payer, authority);
    Draft draft = plan.draft().withMemo(memo);
    if (call.isDryRun()) {
      Cost quote = Cost.of(List.of(), chain.sender().simulate(draft).fee(), plan.rent());
      return new Created(false, null, null, authority.toString(), null, quote);
    }
    chain.confirmWhereCareful(
        "Create a nonce account?", Cost.of(List.of(), 0, plan.rent())::describe);
    Receipt receipt = chain.sender().send(draft);
    Cost cost = Cost.of(List.of(receipt.signature()), receipt.execution().fee(), plan.rent());
    return new Created(
        true,
        cost.lastSignature(),
        plan.address().toString(),
        authority.toString(),
        value(call, chain, plan),
        cost);
  }

  private static @Nullable String value(
      Invocation call, ChainConnection chain, NonceCreation plan) {
    Optional<Nonce> nonce = chain.afterwards(() -> Nonce.fetch(chain.rpc(), plan.address()));
    if (nonce.isEmpty()) {
      call.console()
          .warn(
              "The nonce account was created, but its value could not be read. Use --nonce"
                  + " without --blockhash, which reads the value from a node.");
    }
    return nonce.map(found -> found.value().toString()).orElse(null);
  }

  /** The blockhash is the nonce's value, which {@code --blockhash} takes when signing offline. */
  record Created(
      boolean changed,
      @Nullable String signature,
      @Nullable String address,
      String authority,
      @Nullable String blockhash,
      @JsonUnwrapped Cost cost)
      implements Changed {
    @Override
    public void describe(Text text) {
      if (changed) {
        text.paragraph(Style.GOOD.of("Created a nonce account."));
        text.field("Address", address).field("Blockhash", blockhash);
      } else {
        text.paragraph("Dry run: this would create a nonce account. Nothing was sent.");
      }
      cost.describe(text.field("Authority", authority));
    }
  }
}
