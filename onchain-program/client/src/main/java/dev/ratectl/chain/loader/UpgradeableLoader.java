package dev.ratectl.chain.loader;

import static dev.ratectl.chain.transaction.AccountMeta.readOnly;
import static dev.ratectl.chain.transaction.AccountMeta.signer;
import static dev.ratectl.chain.transaction.AccountMeta.writable;
import static dev.ratectl.chain.transaction.AccountMeta.writableSigner;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The upgradeable loader's instructions, and its three account types. */
public final class UpgradeableLoader {
  public static final Address ID = Address.parse("BPFLoaderUpgradeab1e11111111111111111111111");

  /** The loader refuses to extend a program by fewer bytes than this. */
  static final int MIN_EXTENSION_BYTES = 10_240;

  private static final Address RENT = Address.parse("SysvarRent111111111111111111111111111111111");
  private static final Address CLOCK = Address.parse("SysvarC1ock11111111111111111111111111111111");

  enum AccountType {
    BUFFER(1, 37),
    PROGRAM(2, 36),
    PROGRAM_DATA(3, 45);

    private final int tag;

    /** The number of bytes before the image, or the whole size for a type that holds no image. */
    final int headerSize;

    AccountType(int tag, int headerSize) {
      this.tag = tag;
      this.headerSize = headerSize;
    }

    /** Returns a reader positioned after the tag, if the account is of this type. */
    Optional<ByteReader> open(Account account) {
      var reader = new ByteReader(account.data());
      return account.owner().equals(ID) && reader.remaining() >= headerSize && reader.u32() == tag
          ? Optional.of(reader)
          : Optional.empty();
    }
  }

  private UpgradeableLoader() {}

  /** An absent authority still occupies 32 bytes, which may hold the previous authority. */
  static Optional<Address> readAuthority(ByteReader reader) {
    boolean present = reader.bool();
    Address authority = reader.address();
    return present ? Optional.of(authority) : Optional.empty();
  }

  static Instruction initializeBuffer(Address buffer, Address authority) {
    return instruction(tag(0), writable(buffer), readOnly(authority));
  }

  static Instruction write(Address buffer, Address authority, int offset, byte[] bytes) {
    return instruction(
        tag(1).u32(offset).u64(bytes.length).bytes(bytes), writable(buffer), signer(authority));
  }

  /** Also closes the buffer and refunds it to the payer, who pays for the ProgramData account. */
  static Instruction deploy(Address program, Address buffer, DeployerKeys keys, int capacity) {
    return instruction(
        tag(2).u64(capacity),
        writableSigner(keys.payer().address()),
        writable(DeployedProgram.dataAddress(program)),
        writable(program),
        writable(buffer),
        readOnly(RENT),
        readOnly(CLOCK),
        readOnly(NativeInstructions.SYSTEM),
        signer(keys.authority().address()));
  }

  /** Also closes the buffer and refunds it to the payer. */
  static Instruction upgrade(Address program, Address buffer, DeployerKeys keys) {
    return instruction(
        tag(3),
        writable(DeployedProgram.dataAddress(program)),
        writable(program),
        writable(buffer),
        writable(keys.payer().address()),
        readOnly(RENT),
        readOnly(CLOCK),
        signer(keys.authority().address()));
  }

  /**
   * Sets the authority of a buffer or a ProgramData account. With a null successor, nobody can
   * change the account again.
   */
  static Instruction setAuthority(Address account, Address authority, @Nullable Address successor) {
    return successor == null
        ? instruction(tag(4), writable(account), signer(authority))
        : instruction(tag(4), writable(account), signer(authority), readOnly(successor));
  }

  static Instruction close(Address buffer, Address recipient, Address authority) {
    return instruction(tag(5), writable(buffer), writable(recipient), signer(authority));
  }

  static Instruction extend(Address program, Address payer, int bytes) {
    return instruction(
        tag(6).u32(bytes),
        writable(DeployedProgram.dataAddress(program)),
        writable(program),
        readOnly(NativeInstructions.SYSTEM),
        writableSigner(payer));
  }

  private static ByteWriter tag(int tag) {
    return new ByteWriter().u32(tag);
  }

  private static Instruction instruction(ByteWriter data, AccountMeta... accounts) {
    return new Instruction(ID, List.of(accounts), data.toBytes());
  }
}
