package dev.ratectl.chain.transaction;

import dev.ratectl.chain.keys.Address;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/**
 * What a transaction's signers sign.
 *
 * @param accounts each account once: the fee payer, the other signers, then the rest, with the
 *     writable ones first in both groups
 */
public record Message(
    List<AccountMeta> accounts, Blockhash blockhash, List<Instruction> instructions) {
  private static final int VERSIONED = 0x80;

  public Message {
    accounts = List.copyOf(accounts);
    instructions = List.copyOf(instructions);
  }

  public static Message compile(
      Address feePayer, Blockhash blockhash, List<Instruction> instructions) {
    var merged = new LinkedHashMap<Address, AccountMeta>();
    merged.put(feePayer, AccountMeta.writableSigner(feePayer));
    for (Instruction instruction : instructions) {
      for (AccountMeta meta : instruction.accounts()) {
        AccountMeta seen = merged.getOrDefault(meta.address(), meta);
        merged.put(
            meta.address(),
            new AccountMeta(
                meta.address(), meta.signs() || seen.signs(), meta.writes() || seen.writes()));
      }
      merged.putIfAbsent(instruction.program(), AccountMeta.readOnly(instruction.program()));
    }
    var accounts = new ArrayList<>(merged.values());
    accounts.sort((a, b) -> rank(a) - rank(b));
    return new Message(accounts, blockhash, instructions);
  }

  private static int rank(AccountMeta meta) {
    return (meta.signs() ? 0 : 2) + (meta.writes() ? 0 : 1);
  }

  public Address feePayer() {
    return accounts.get(0).address();
  }

  /** Returns the required signers, in the order of their signatures. */
  public List<Address> signers() {
    var signers = new ArrayList<Address>();
    for (AccountMeta meta : accounts) {
      if (meta.signs()) {
        signers.add(meta.address());
      }
    }
    return signers;
  }

  /** Returns the instruction that advances a durable nonce, if the message uses one. */
  public Optional<Instruction> nonceAdvance() {
    return !instructions.isEmpty() && NativeInstructions.advancesNonce(instructions.get(0))
        ? Optional.of(instructions.get(0))
        : Optional.empty();
  }

  public byte[] bytes() {
    int[] ranks = new int[4];
    var addresses = new ArrayList<Address>();
    for (AccountMeta meta : accounts) {
      ranks[rank(meta)]++;
      addresses.add(meta.address());
    }
    var out = new ByteWriter().u8(ranks[0] + ranks[1]).u8(ranks[1]).u8(ranks[3]);
    out.compactU16(addresses.size());
    for (Address address : addresses) {
      out.address(address);
    }
    out.bytes(blockhash.bytes()).compactU16(instructions.size());
    for (Instruction instruction : instructions) {
      out.u8(addresses.indexOf(instruction.program())).compactU16(instruction.accounts().size());
      for (AccountMeta meta : instruction.accounts()) {
        out.u8(addresses.indexOf(meta.address()));
      }
      out.compactU16(instruction.data().length).bytes(instruction.data());
    }
    return out.toBytes();
  }

  /** Reads a legacy message. Throws IllegalArgumentException for anything else. */
  public static Message decode(byte[] bytes) {
    var in = new ByteReader(bytes);
    int signers = in.u8();
    if (signers >= VERSIONED) {
      throw new IllegalArgumentException("it is a versioned message, not a legacy one");
    }
    int writableSigners = signers - in.u8();
    int readOnlyOthers = in.u8();
    int count = in.compactU16();
    if (writableSigners < 1 || signers + readOnlyOthers > count) {
      throw new IllegalArgumentException("its header does not match its accounts");
    }
    var accounts = new ArrayList<AccountMeta>();
    for (int i = 0; i < count; i++) {
      boolean writes = i < (i < signers ? writableSigners : count - readOnlyOthers);
      accounts.add(new AccountMeta(in.address(), i < signers, writes));
    }
    Blockhash blockhash = Blockhash.of(in.bytes(Address.SIZE));
    var instructions = new ArrayList<Instruction>();
    for (int left = in.compactU16(); left > 0; left--) {
      Address program = readAccount(accounts, in).address();
      var used = new ArrayList<AccountMeta>();
      for (int metas = in.compactU16(); metas > 0; metas--) {
        used.add(readAccount(accounts, in));
      }
      instructions.add(new Instruction(program, used, in.bytes(in.compactU16())));
    }
    var message = new Message(accounts, blockhash, instructions);
    // Signatures cover the bytes, so what is shown and sent must be exactly these.
    if (!Arrays.equals(message.bytes(), bytes)) {
      throw new IllegalArgumentException("it has stray bytes or names an account twice");
    }
    return message;
  }

  private static AccountMeta readAccount(List<AccountMeta> accounts, ByteReader in) {
    int index = in.u8();
    if (index >= accounts.size()) {
      throw new IllegalArgumentException("an instruction uses an account that is not listed");
    }
    return accounts.get(index);
  }
}
