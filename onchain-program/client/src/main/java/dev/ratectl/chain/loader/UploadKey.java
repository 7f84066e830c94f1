package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;

/**
 * A local key that signs and pays for the writes of an upload, so that a person approves two or
 * three transactions instead of dozens. It holds the buffer only while it is being filled, and
 * never has power over the program.
 *
 * @param balance in lamports, when it was read
 */
record UploadKey(Keypair key, long balance) {
  private static final long LAMPORTS_PER_SIGNATURE = 5_000;

  /** More than a write asks for, which is about 6,000. */
  private static final long MAX_COMPUTE_UNITS = 10_000;

  static UploadKey read(Rpc rpc, Keypair key) {
    return new UploadKey(key, rpc.reads().balance(key.address()));
  }

  /** The most that this many of its transactions can cost, at a price in micro-lamports. */
  static long maxFees(int transactions, int price) {
    return transactions * (LAMPORTS_PER_SIGNATURE + MAX_COMPUTE_UNITS * price / 1_000_000 + 1);
  }

  Address address() {
    return key.address();
  }

  Draft draft(Instruction instruction) {
    return Draft.of(key, instruction);
  }

  /** The instructions that raise its balance to this amount. */
  List<Instruction> fund(Address payer, long lamports) {
    return lamports <= balance
        ? List.of()
        : List.of(NativeInstructions.transfer(payer, address(), lamports - balance));
  }

  /** Makes a draft also return this key's whole balance to the draft's fee payer. */
  Draft withRefund(Draft draft) {
    return balance == 0
        ? draft
        : draft
            .with(NativeInstructions.transfer(address(), draft.feePayer(), balance))
            .signedBy(key);
  }

  /**
   * Sends a draft {@link #withRefund}. Anyone can make that fail by sending this key one lamport,
   * because a wallet cannot be left with so little. The draft is then sent without the refund.
   */
  Receipt sendWithRefund(Sender sender, Draft draft) {
    try {
      return sender.send(withRefund(draft));
    } catch (RejectedException e) {
      if (balance == 0 || read(sender.rpc(), key).balance() == balance) {
        throw e;
      }
      draft.explainSignature(
          "The upload key's balance changed, so the transaction that would empty it failed"
              + e.landed().map(signature -> " and paid its fee: " + signature).orElse("")
              + ". It must be signed again without that refund, which the next upload makes.");
      return sender.send(draft);
    }
  }
}
