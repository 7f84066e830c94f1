package dev.ratectl.chain.loader;

import static dev.ratectl.chain.transaction.AccountMeta.signer;
import static dev.ratectl.chain.transaction.AccountMeta.writable;
import static dev.ratectl.chain.transaction.AccountMeta.writableSigner;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Stock;
import java.util.List;

/**
 * A new account that the loader will own. It is allocated and funded in separate steps, because the
 * System program's CreateAccount fails once anyone has sent lamports to the address.
 */
sealed interface NewAccount {
  int ASSIGN = 1;
  int ALLOCATE = 8;
  int ALLOCATE_WITH_SEED = 9;

  Address address();

  /** Returns the instructions that set the account's size and owner. */
  List<Instruction> allocate(int size);

  /** An account whose own keypair signs for it. */
  record Keyed(@Override Address address) implements NewAccount {
    @Override
    public List<Instruction> allocate(int size) {
      var self = List.of(writableSigner(address));
      return List.of(
          new Instruction(Stock.SYSTEM, self, new ByteWriter().u32(ALLOCATE).u64(size).toBytes()),
          new Instruction(
              Stock.SYSTEM, self, new ByteWriter().u32(ASSIGN).address(Loader.ID).toBytes()));
    }
  }

  /**
   * An account whose address is derived from a wallet and a seed, so it has no key to keep or lose.
   */
  record Seeded(Address base, String seed) implements NewAccount {
    @Override
    public Address address() {
      var preimage = new ByteWriter().address(base).bytes(seed.getBytes(UTF_8)).address(Loader.ID);
      return Address.of(Sha256.of(preimage.toBytes()));
    }

    @Override
    public List<Instruction> allocate(int size) {
      byte[] word = seed.getBytes(UTF_8);
      var data = new ByteWriter().u32(ALLOCATE_WITH_SEED).address(base);
      data.u64(word.length).bytes(word).u64(size).address(Loader.ID);
      return List.of(
          new Instruction(
              Stock.SYSTEM, List.of(writable(address()), signer(base)), data.toBytes()));
    }
  }
}
