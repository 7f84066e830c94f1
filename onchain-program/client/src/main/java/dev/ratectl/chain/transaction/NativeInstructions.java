package dev.ratectl.chain.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.keys.Address;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.programs.ComputeBudgetProgram;
import org.p2p.solanaj.programs.SystemProgram;

/**
 * Instructions of the programs that every cluster has: System, Compute Budget and Memo.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class NativeInstructions {
  public static final Address SYSTEM = Address.ZERO;
  public static final Address COMPUTE_BUDGET =
      Address.parse("ComputeBudget111111111111111111111111111111");
  public static final Address MEMO = Address.parse("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");

  private NativeInstructions() {}

  public static Instruction transfer(Address from, Address to, long lamports) {
    return fromSolanaj(SystemProgram.transfer(key(from), key(to), lamports));
  }

  public static Instruction createAccount(
      Address payer, Address account, long lamports, long size, Address owner) {
    return fromSolanaj(
        SystemProgram.createAccount(key(payer), key(account), lamports, size, key(owner)));
  }

  public static Instruction initializeNonce(Address nonce, Address authority) {
    return fromSolanaj(SystemProgram.nonceInitialize(key(nonce), key(authority)));
  }

  public static Instruction advanceNonce(Address nonce, Address authority) {
    return fromSolanaj(SystemProgram.nonceAdvance(key(nonce), key(authority)));
  }

  /** Whether this is {@link #advanceNonce}, whose accounts are nonce, sysvar and authority. */
  public static boolean advancesNonce(Instruction instruction) {
    byte[] tag = new ByteWriter().u32(SystemProgram.ADVANCE_NONCE_INSTRUCTION).toBytes();
    return instruction.program().equals(SYSTEM)
        && Arrays.equals(instruction.data(), tag)
        && instruction.accounts().size() >= 3;
  }

  public static Instruction computeUnitLimit(int units) {
    return fromSolanaj(ComputeBudgetProgram.setComputeUnitLimit(units));
  }

  public static Instruction computeUnitPrice(int microLamports) {
    return fromSolanaj(ComputeBudgetProgram.setComputeUnitPrice(microLamports));
  }

  public static Instruction loadedDataLimit(int bytes) {
    return fromSolanaj(ComputeBudgetProgram.setLoadedAccountsDataSizeLimit(bytes));
  }

  public static Instruction memo(String text) {
    return new Instruction(MEMO, List.of(), text.getBytes(UTF_8));
  }

  private static PublicKey key(Address address) {
    return new PublicKey(address.bytes());
  }

  private static Instruction fromSolanaj(TransactionInstruction instruction) {
    var accounts = new ArrayList<AccountMeta>();
    for (var meta : instruction.getKeys()) {
      Address address = Address.of(meta.getPublicKey().toByteArray());
      accounts.add(new AccountMeta(address, meta.isSigner(), meta.isWritable()));
    }
    Address program = Address.of(instruction.getProgramId().toByteArray());
    return new Instruction(program, accounts, instruction.getData());
  }
}
