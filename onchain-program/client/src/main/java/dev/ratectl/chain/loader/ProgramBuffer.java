package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.UpgradeableLoader.AccountType;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * The buffer account that a program image is uploaded into. Its address is derived from the
 * uploader and the program, so a later run on any machine finds it again, and its deposit cannot be
 * lost.
 */
public final class ProgramBuffer {
  private static final String SEED_PREFIX = "buffer:";
  private static final int MAX_SEED_LENGTH = 32;

  private final DeployerKeys keys;
  private final NewLoaderAccount newAccount;
  private final long lamports;
  private final Optional<Address> authority;
  private final byte[] content;

  private ProgramBuffer(DeployerKeys keys, NewLoaderAccount newAccount, Optional<Account> account) {
    this.keys = keys;
    this.newAccount = newAccount;
    Optional<ByteReader> reader = account.flatMap(AccountType.BUFFER::open);
    lamports = account.map(Account::lamports).orElse(0L);
    authority = reader.flatMap(UpgradeableLoader::readAuthority);
    content = reader.map(rest -> rest.bytes(rest.remaining())).orElse(new byte[0]);
  }

  /** The buffer of this deployer for this program, whether or not it exists. */
  public static ProgramBuffer read(Rpc rpc, DeployerKeys keys, Address program) {
    String seed = (SEED_PREFIX + program).substring(0, MAX_SEED_LENGTH);
    var newAccount = new NewLoaderAccount.WithSeed(keys.authority().address(), seed);
    return new ProgramBuffer(keys, newAccount, rpc.reads().account(newAccount.address()));
  }

  public Address address() {
    return newAccount.address();
  }

  /** Returns the deposit, which is refunded when the buffer is used or closed. */
  public long lamports() {
    return lamports;
  }

  /**
   * Returns whether an upload was started, and was neither finished nor transferred to another
   * authority.
   */
  public boolean isOpen() {
    return authority.equals(Optional.of(keys.authority().address()));
  }

  /** Returns the transaction that abandons an open upload and refunds the deposit to the payer. */
  public Draft closeDraft() {
    return keys.draft(List.of(UpgradeableLoader.close(address(), keys)));
  }

  /** Returns the authority that the buffer was transferred to, if any. */
  @ApiStatus.Internal
  public Optional<Address> transferredTo() {
    return isOpen() ? Optional.empty() : authority;
  }

  boolean holds(ProgramImage image) {
    return Arrays.equals(content, image.slice(0, image.size()));
  }

  /**
   * Returns the transactions, in order, that create a buffer of the image's size. The list is empty
   * if that buffer already exists.
   */
  List<Draft> createDrafts(ProgramImage image, long deposit) {
    if (fits(image)) {
      return List.of();
    }
    var steps =
        new ArrayList<Instruction>(
            newAccount.allocate(AccountType.BUFFER.headerSize + image.size()));
    long missing = isOpen() ? deposit : Math.max(0, deposit - lamports);
    steps.add(NativeInstructions.transfer(keys.payer().address(), address(), missing));
    steps.add(UpgradeableLoader.initializeBuffer(address(), keys.authority().address()));
    // A closed account is removed only when its transaction ends, so creating the new one needs a
    // second transaction.
    return isOpen() ? List.of(closeDraft(), keys.draft(steps)) : List.of(keys.draft(steps));
  }

  /**
   * Returns one transaction for each chunk that will differ from the image after {@link
   * #createDrafts}. They can be sent in any order.
   */
  List<Draft> writeDrafts(ProgramImage image) {
    byte[] present = fits(image) ? content : new byte[image.size()];
    // The instruction's length prefix needs a second byte once the data includes a chunk.
    int chunkSize = write(0, new byte[0]).room() - 1;
    var writes = new ArrayList<Draft>();
    for (int from = 0; from < image.size(); from += chunkSize) {
      int to = Math.min(from + chunkSize, image.size());
      byte[] wanted = image.slice(from, to);
      if (!Arrays.equals(wanted, 0, wanted.length, present, from, to)) {
        writes.add(write(from, wanted));
      }
    }
    return writes;
  }

  private boolean fits(ProgramImage image) {
    return isOpen() && content.length == image.size();
  }

  private Draft write(int offset, byte[] bytes) {
    return keys.draft(
        List.of(UpgradeableLoader.write(address(), keys.authority().address(), offset, bytes)));
  }
}
