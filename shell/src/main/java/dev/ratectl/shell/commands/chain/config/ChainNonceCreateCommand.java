package dev.ratectl.shell.commands.chain.config;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.offline.NonceCreationPlan;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.NonceAccount;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.OfflineSigning;
import dev.ratectl.shell.commands.chain.support.TransactionCost;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code chain nonce create}. */
final class ChainNonceCreateCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "chain nonce create", "Create a durable nonce, to sign a change in advance")
        .detail(
            "A change signed with --nonce stays valid until the nonce is used. Using the"
                + " nonce invalidates every other change signed with it, so create one nonce for"
                + " each file. Each run creates a new nonce account.")
        .with(OfflineSigning.NONCE_AUTHORITY, ChainConnection.COMPUTE_UNIT_PRICE)
        .example("chain nonce create");
  }

  @Override
  public CommandResult run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    Address authority =
        call.find(OfflineSigning.NONCE_AUTHORITY)
            .map(chain::key)
            .orElseGet(chain::signer)
            .address();
    Signer payer = chain.feePayer();
    String memo = chain.memo();
    chain.requireKeys(payer);
    chain.announceTarget();
    NonceCreationPlan plan = NonceCreationPlan.plan(chain.rpc(), payer, authority);
    Draft draft = plan.draft().withMemo(memo);
    if (call.isDryRun()) {
      TransactionCost quote =
          TransactionCost.of(List.of(), chain.sender().simulate(draft).fee(), plan.rent());
      return new NonceCreateResult(false, null, null, authority.toString(), null, quote);
    }
    chain.confirmIfProtected(
        "Create a nonce account?", TransactionCost.of(List.of(), 0, plan.rent())::describe);
    Receipt receipt = chain.sender().send(draft);
    TransactionCost cost =
        TransactionCost.of(List.of(receipt.signature()), receipt.execution().fee(), plan.rent());
    return new NonceCreateResult(
        true,
        cost.lastSignature(),
        plan.address().toString(),
        authority.toString(),
        readNonceValue(call, chain, plan),
        cost);
  }

  private static @Nullable String readNonceValue(
      Invocation call, ChainConnection chain, NonceCreationPlan plan) {
    Optional<NonceAccount> nonce =
        chain.readAfterSend(() -> NonceAccount.fetch(chain.rpc(), plan.address()));
    if (nonce.isEmpty()) {
      call.console()
          .warn(
              "The nonce account was created, but its value could not be read. Use --nonce"
                  + " without --blockhash, which reads the value from a node.");
    }
    return nonce.map(found -> found.value().toString()).orElse(null);
  }

  /** The blockhash is the nonce's value, which {@code --blockhash} takes when signing offline. */
  record NonceCreateResult(
      boolean changed,
      @Nullable String signature,
      @Nullable String address,
      String authority,
      @Nullable String blockhash,
      @JsonUnwrapped TransactionCost cost)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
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
