package dev.ratectl.chain.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.Sha256;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.p2p.solanaj.utils.Base58;

/**
 * What a transaction does, for a person who is asked to approve it. It is decoded from the message
 * that is signed, so it cannot differ from it.
 *
 * @param steps verb phrases; there are none if the transaction changes nothing
 * @param programs the programs that it calls, except Solana's own
 * @param memos untrusted text
 * @param maxFee in lamports
 * @param hash the message's SHA-256 in base58, which is all that a Ledger shows of most
 */
public record TransactionSummary(
    List<String> steps,
    List<Address> programs,
    List<String> memos,
    Address feePayer,
    long maxFee,
    String hash) {
  private static final int SET_COMPUTE_UNIT_LIMIT = 2;
  private static final int SET_COMPUTE_UNIT_PRICE = 3;
  private static final long DEFAULT_UNITS_PER_INSTRUCTION = 200_000;
  private static final long MAX_UNITS = 1_400_000;
  private static final long LAMPORTS_PER_SIGNATURE = 5_000;

  static TransactionSummary of(Message message) {
    var steps = new ArrayList<String>();
    var programs = new LinkedHashSet<Address>();
    var memos = new ArrayList<String>();
    for (Instruction instruction : message.instructions()) {
      if (instruction.program().equals(NativeInstructions.MEMO)) {
        memos.add(new String(instruction.data(), UTF_8));
      } else if (!instruction.program().equals(NativeInstructions.COMPUTE_BUDGET)) {
        steps.add(InstructionText.of(instruction));
        if (!InstructionText.isNative(instruction.program())) {
          programs.add(instruction.program());
        }
      }
    }
    return new TransactionSummary(
        steps,
        List.copyOf(programs),
        memos,
        message.feePayer(),
        maxFee(message),
        Base58.encode(Sha256.of(message.bytes())));
  }

  /** It is a double until the end, because a file from elsewhere may name any price. */
  private static long maxFee(Message message) {
    long units = DEFAULT_UNITS_PER_INSTRUCTION * message.instructions().size();
    double price = 0;
    for (Instruction instruction : message.instructions()) {
      var data = new ByteReader(instruction.data());
      if (instruction.program().equals(NativeInstructions.COMPUTE_BUDGET) && data.remaining() > 0) {
        int tag = data.u8();
        if (tag == SET_COMPUTE_UNIT_LIMIT && data.remaining() >= Integer.BYTES) {
          units = Integer.toUnsignedLong(data.u32());
        } else if (tag == SET_COMPUTE_UNIT_PRICE && data.remaining() >= Long.BYTES) {
          price = Double.parseDouble(Long.toUnsignedString(data.u64()));
        }
      }
    }
    double priorityFee = Math.ceil(price * (double) Math.min(units, MAX_UNITS) / 1_000_000);
    return (long) (priorityFee + (double) (LAMPORTS_PER_SIGNATURE * message.signers().size()));
  }
}
