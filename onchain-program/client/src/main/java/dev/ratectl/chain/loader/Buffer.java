package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.Loader.State;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Stock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The buffer account that a program image is uploaded into. Its address is derived from the
 * uploader and the program, so a later run on any machine finds it again, and its deposit cannot be
 * lost.
 */
public final class Buffer {
  private static final String SEED_PREFIX = "buffer:";
  private static final int LONGEST_SEED = 32;

  private final Deployer by;
  private final NewAccount place;
  private final long lamports;
  private final Optional<Address> holder;
  private final byte[] content;

  private Buffer(Deployer by, NewAccount place, Optional<Account> account) {
    this.by = by;
    this.place = place;
    Optional<ByteReader> reader = account.flatMap(State.BUFFER::open);
    lamports = account.map(Account::lamports).orElse(0L);
    holder = reader.flatMap(Loader::readAuthority);
    content = reader.map(rest -> rest.bytes(rest.remaining())).orElse(new byte[0]);
  }

  /** The buffer of this deployer for this program, whether or not it exists. */
  public static Buffer read(Rpc rpc, Deployer by, Address program) {
    String seed = (SEED_PREFIX + program).substring(0, LONGEST_SEED);
    var place = new NewAccount.Seeded(by.authority().address(), seed);
    return new Buffer(by, place, rpc.reads().account(place.address()));
  }

  public Address address() {
    return place.address();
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
    return holder.equals(Optional.of(by.authority().address()));
  }

  /** Returns the transaction that abandons an open upload and refunds the deposit to the payer. */
  public Draft closing() {
    return by.draft(List.of(Loader.close(address(), by)));
  }

  /** Returns the authority that the buffer was transferred to, if any. */
  Optional<Address> handedTo() {
    return isOpen() ? Optional.empty() : holder;
  }

  boolean holds(Image image) {
    return Arrays.equals(content, image.slice(0, image.size()));
  }

  /**
   * Returns the transactions, in order, that create a buffer of the image's size. The list is empty
   * if that buffer already exists.
   */
  List<Draft> opening(Image image, long deposit) {
    if (fits(image)) {
      return List.of();
    }
    var steps = new ArrayList<Instruction>(place.allocate(State.BUFFER.header + image.size()));
    long missing = isOpen() ? deposit : Math.max(0, deposit - lamports);
    steps.add(Stock.transfer(by.payer().address(), address(), missing));
    steps.add(Loader.initializeBuffer(address(), by.authority().address()));
    // A closed account is removed only when its transaction ends, so creating the new one needs a
    // second transaction.
    return isOpen() ? List.of(closing(), by.draft(steps)) : List.of(by.draft(steps));
  }

  /**
   * Returns one transaction for each chunk that will differ from the image after {@link #opening}.
   * They can be sent in any order.
   */
  List<Draft> writes(Image image) {
    byte[] present = fits(image) ? content : new byte[image.size()];
    // The instruction's length prefix needs a second byte once the data includes a chunk.
    int piece = write(0, new byte[0]).room() - 1;
    var writes = new ArrayList<Draft>();
    for (int from = 0; from < image.size(); from += piece) {
      int to = Math.min(from + piece, image.size());
      byte[] wanted = image.slice(from, to);
      if (!Arrays.equals(wanted, 0, wanted.length, present, from, to)) {
        writes.add(write(from, wanted));
      }
    }
    return writes;
  }

  private boolean fits(Image image) {
    return isOpen() && content.length == image.size();
  }

  private Draft write(int offset, byte[] bytes) {
    return by.draft(List.of(Loader.write(address(), by.authority().address(), offset, bytes)));
  }
}
