package dev.ratectl.chain.loader;

import static dev.ratectl.chain.transaction.AccountMeta.signer;
import static dev.ratectl.chain.transaction.AccountMeta.writable;
import static dev.ratectl.chain.transaction.AccountMeta.writableSigner;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;

/**
 * A new account that the loader will own. It is allocated and funded in separate steps, because the
 * System program's CreateAccount fails once anyone has sent lamports to the address.
 */
sealed interface NewLoaderAccount {
  int ASSIGN = 1;
  int ALLOCATE = 8;
  int ALLOCATE_WITH_SEED = 9;

  Address address();

  /** Returns the instructions that set the account's size and owner. */
  List<Instruction> allocate(int size);

  /** An account whose own keypair signs for it. */
  record WithKeypair(@Override Address address) implements NewLoaderAccount {
    @Override
    public List<Instruction> allocate(int size) {
      var self = List.of(writableSigner(address));
      return List.of(
          new Instruction(
              NativeInstructions.SYSTEM, self, new ByteWriter().u32(ALLOCATE).u64(size).toBytes()),
          new Instruction(
              NativeInstructions.SYSTEM,
              self,
              new ByteWriter().u32(ASSIGN).address(UpgradeableLoader.ID).toBytes()));
    }
  }

  /**
   * An account whose address is derived from a wallet and a seed, so it has no key to keep or lose.
   */
  record WithSeed(Address base, String seed) implements NewLoaderAccount {
    @Override
    public Address address() {
      var preimage =
          new ByteWriter().address(base).bytes(seed.getBytes(UTF_8)).address(UpgradeableLoader.ID);
      return Address.of(Sha256.of(preimage.toBytes()));
    }

    @Override
    public List<Instruction> allocate(int size) {
      byte[] seedBytes = seed.getBytes(UTF_8);
      var data = new ByteWriter().u32(ALLOCATE_WITH_SEED).address(base);
      data.u64(seedBytes.length).bytes(seedBytes).u64(size).address(UpgradeableLoader.ID);
      return List.of(
          new Instruction(
              NativeInstructions.SYSTEM,
              List.of(writable(address()), signer(base)),
              data.toBytes()));
    }
  }
}
