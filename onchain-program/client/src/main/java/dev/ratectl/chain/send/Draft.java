package dev.ratectl.chain.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that has no blockhash and no compute budget yet.
 *
 * @param signers the fee payer, followed by the other signers that the instructions require
 * @param memo a public note that is stored with the transaction
 */
public record Draft(List<Signer> signers, List<Instruction> instructions, @Nullable String memo) {
  /**
   * The maximum size of a memo, in bytes of UTF-8. A longer one would leave too little room for the
   * instructions.
   */
  public static final int MAX_MEMO_BYTES = 256;

  /**
   * The earlier name of a constant.
   *
   * @deprecated Use {@link #MAX_MEMO_BYTES}.
   */
  @Deprecated(since = "1.1.0")
  public static final int LONGEST_MEMO = MAX_MEMO_BYTES;

  public Draft {
    signers = List.copyOf(signers);
    instructions = List.copyOf(instructions);
    memo = memo == null || memo.isBlank() ? null : checkMemo(memo);
  }

  /** Returns the text unchanged, or throws if it is too long for a memo. */
  public static String checkMemo(String text) {
    int size = text.getBytes(UTF_8).length;
    if (size > MAX_MEMO_BYTES) {
      throw ChainException.badInput(
          "The reason is "
              + size
              + " bytes long, and an on-chain memo holds at most "
              + MAX_MEMO_BYTES
              + ". Shorten it.");
    }
    return text;
  }

  public static Draft of(Signer feePayer, Instruction... instructions) {
    return new Draft(List.of(feePayer), List.of(instructions), null);
  }

  public Draft signedBy(Signer... others) {
    var all = new ArrayList<>(signers);
    all.addAll(List.of(others));
    return new Draft(all, instructions, memo);
  }

  public Draft withMemo(@Nullable String text) {
    return new Draft(signers, instructions, text);
  }

  public Draft with(Instruction next) {
    var all = new ArrayList<>(instructions);
    all.add(next);
    return new Draft(signers, all, memo);
  }

  public Address feePayer() {
    return signers.get(0).address();
  }

  boolean hasExternalSigner() {
    return !externalSigners().isEmpty();
  }

  /** Whether a person must approve one of its signatures. */
  boolean needsApproval() {
    return ExternalSigner.anyNeedsApproval(signers);
  }

  /**
   * Tells the operator why it is about to be signed, unless all of its keys are local.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public void explainSignature(String reason) {
    if (hasExternalSigner()) {
      externalSigners().get(0).explain(reason);
    }
  }

  private List<ExternalSigner> externalSigners() {
    var found = new ArrayList<ExternalSigner>();
    for (Signer signer : signers) {
      if (signer instanceof ExternalSigner external) {
        found.add(external);
      }
    }
    return found;
  }

  /**
   * Returns how many more bytes would fit after the sender adds the compute budget. The result is
   * negative if the draft is too large.
   */
  public int room() {
    Message message = compile(ComputeBudget.forSimulation().instructions(), Blockhash.NONE);
    return roomIn(message);
  }

  /**
   * Like {@link #room}, for a message that was compiled from this draft.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public int roomIn(Message message) {
    int room = Transaction.MAX_BYTES - Transaction.unsigned(message).bytes().length;
    for (ExternalSigner signer : externalSigners()) {
      room = Math.min(room, signer.maxMessageBytes() - message.bytes().length);
    }
    return room;
  }

  /** Packs instructions, in order, into as few copies of this draft as possible. */
  public List<Draft> pack(List<Instruction> many) {
    return pack(many, 0);
  }

  /** Like {@link #pack(List)}, but leaves {@code spare} bytes free in each draft. */
  public List<Draft> pack(List<Instruction> many, int spare) {
    var drafts = new ArrayList<Draft>();
    for (Instruction instruction : many) {
      int last = drafts.size() - 1;
      Draft fuller = last < 0 ? null : drafts.get(last).with(instruction);
      if (fuller != null && fuller.room() >= spare) {
        drafts.set(last, fuller);
      } else {
        drafts.add(with(instruction));
      }
    }
    return drafts;
  }

  /** The memo goes before the instructions, since each instruction clears the return data. */
  public Message compile(List<Instruction> preamble, Blockhash blockhash) {
    var all = new ArrayList<>(preamble);
    if (memo != null) {
      all.add(NativeInstructions.memo(memo));
    }
    all.addAll(instructions);
    return Message.compile(feePayer(), blockhash, all);
  }
}
