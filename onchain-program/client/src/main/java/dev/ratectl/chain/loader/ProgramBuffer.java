package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.loader.UpgradeableLoader.AccountType;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.chain.send.Sender;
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
 * lost. While an {@link UploadKey} holds it, that run also needs the upload key.
 */
public final class ProgramBuffer {
  private static final String SEED_PREFIX = "buffer:";
  private static final int MAX_SEED_LENGTH = 32;

  private final DeployerKeys keys;
  private final NewLoaderAccount newAccount;
  private final Optional<UploadKey> uploadKey;
  private final long lamports;
  private final Optional<Address> authority;
  private final byte[] content;

  private ProgramBuffer(
      DeployerKeys keys,
      NewLoaderAccount newAccount,
      Optional<Account> account,
      Optional<UploadKey> uploadKey) {
    this.uploadKey = uploadKey;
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
    Optional<UploadKey> uploadKey =
        Optional.ofNullable(keys.uploadKey()).map(key -> UploadKey.read(rpc, key));
    return new ProgramBuffer(
        keys, newAccount, rpc.reads().account(newAccount.address()), uploadKey);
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
    return authority.equals(Optional.of(keys.authority().address())) || isHeldByUploadKey();
  }

  boolean isHeldByUploadKey() {
    return uploadKey.isPresent() && authority.equals(uploadKey.map(UploadKey::address));
  }

  /** Returns the transaction that abandons an open upload and refunds the deposit to the payer. */
  public Draft closeDraft() {
    Signer holder = isHeldByUploadKey() ? uploadKey.orElseThrow().key() : keys.authority();
    return Draft.of(
            keys.payer(),
            UpgradeableLoader.close(address(), keys.payer().address(), holder.address()))
        .signedBy(holder);
  }

  /** Makes a draft also return what the upload key has left, if there is such a key. */
  Draft withUploadKeyRefund(Draft draft) {
    return uploadKey.map(key -> key.withRefund(draft)).orElse(draft);
  }

  /**
   * Sends the transaction that ends an upload, and with it returns what the upload key has left.
   */
  public Receipt sendLast(Sender sender, Draft last) {
    return uploadKey.isEmpty()
        ? sender.send(last)
        : UploadKey.read(sender.rpc(), uploadKey.get().key()).sendWithRefund(sender, last);
  }

  /** Explains why the buffer is not open, if another key holds it. */
  public Optional<String> explainHolder() {
    return transferredTo()
        .map(
            holder ->
                "The buffer "
                    + address()
                    + " belongs to "
                    + holder
                    + ". If it was staged for that authority, the authority has to use or close it."
                    + " For a Squads vault, `program deploy --abandon --multisig MULTISIG` prints the message that closes it."
                    + " If its upload was begun with a Ledger on another machine, resume or abandon"
                    + " it there.");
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
   * Returns the transactions, in order, that create a buffer of the image's size and make it ready
   * for {@link #writeDrafts}. The list is empty if it is ready.
   *
   * @param uploadFunds the balance that an upload key needs
   */
  List<Draft> createDrafts(ProgramImage image, long deposit, long uploadFunds) {
    var steps = new ArrayList<Instruction>();
    uploadKey.ifPresent(key -> steps.addAll(key.fund(keys.payer().address(), uploadFunds)));
    Address writer = uploadKey.map(UploadKey::address).orElse(keys.authority().address());
    if (fits(image)) {
      if (!authority.equals(Optional.of(writer)) && !holds(image)) {
        steps.add(UpgradeableLoader.setAuthority(address(), keys.authority().address(), writer));
      }
      return steps.isEmpty() ? List.of() : List.of(keys.draft(steps));
    }
    steps.addAll(newAccount.allocate(AccountType.BUFFER.headerSize + image.size()));
    long missing = isOpen() ? deposit : Math.max(0, deposit - lamports);
    steps.add(NativeInstructions.transfer(keys.payer().address(), address(), missing));
    steps.add(UpgradeableLoader.initializeBuffer(address(), writer));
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

  /** Returns the transaction by which an upload key gives the filled buffer to the authority. */
  Optional<Draft> handBackDraft(ProgramImage image) {
    return uploadKey
        .filter(key -> isHeldByUploadKey() || !holds(image))
        .map(
            key ->
                key.draft(
                    UpgradeableLoader.setAuthority(
                        address(), key.address(), keys.authority().address())));
  }

  private boolean fits(ProgramImage image) {
    return isOpen() && content.length == image.size();
  }

  private Draft write(int offset, byte[] bytes) {
    if (uploadKey.isPresent()) {
      UploadKey key = uploadKey.get();
      return key.draft(UpgradeableLoader.write(address(), key.address(), offset, bytes));
    }
    return keys.draft(
        List.of(UpgradeableLoader.write(address(), keys.authority().address(), offset, bytes)));
  }
}
