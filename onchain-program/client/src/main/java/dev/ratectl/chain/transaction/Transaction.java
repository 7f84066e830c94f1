package dev.ratectl.chain.transaction;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.keys.Signer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;

/** A message with one signature per signer. A signature may still be absent. */
public record Transaction(Message message, List<Signature> signatures) {
  /** The maximum size of a transaction, in bytes. */
  public static final int MAX_BYTES = 1232;

  /**
   * The earlier name of a constant.
   *
   * @deprecated Use {@link #MAX_BYTES}.
   */
  @Deprecated(since = "1.1.0")
  public static final int LARGEST = MAX_BYTES;

  public Transaction {
    signatures = List.copyOf(signatures);
    if (signatures.size() != message.signers().size()) {
      throw new IllegalArgumentException("its signatures do not match its signers");
    }
  }

  public static Transaction unsigned(Message message) {
    return new Transaction(
        message, Collections.nCopies(message.signers().size(), Signature.ABSENT));
  }

  /** Adds the missing signatures that the message requires and that these keys can provide. */
  public Transaction signedBy(List<? extends Signer> signers) {
    var signed = new ArrayList<>(signatures);
    byte[] bytes = message.bytes();
    for (Signer signer : signers) {
      int place = message.signers().indexOf(signer.address());
      if (place < 0 || !signed.get(place).equals(Signature.ABSENT)) {
        continue;
      }
      if (signer instanceof Keypair key) {
        signed.set(place, key.sign(bytes));
      } else if (signer instanceof ExternalSigner external) {
        signed.set(place, external.sign(bytes));
      }
    }
    return new Transaction(message, signed);
  }

  /** Returns the fee payer's signature, which identifies the transaction to nodes and explorers. */
  public Signature signature() {
    return signatures.get(0);
  }

  /** Returns the signers who have not signed yet. */
  public List<Address> absentSigners() {
    var absent = new ArrayList<Address>();
    for (int i = 0; i < signatures.size(); i++) {
      if (signatures.get(i).equals(Signature.ABSENT)) {
        absent.add(message.signers().get(i));
      }
    }
    return absent;
  }

  /**
   * Returns the signers who would be absent after {@link #signedBy}, without signing.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public List<Address> absentSigners(List<? extends Signer> signers) {
    var absent = new ArrayList<>(absentSigners());
    for (Signer signer : signers) {
      if (!(signer instanceof Address)) {
        absent.remove(signer.address());
      }
    }
    return absent;
  }

  /** Returns the signers whose signature is present, but is not valid for this message. */
  public List<Address> badSigners() {
    var bad = new ArrayList<Address>();
    for (int i = 0; i < signatures.size(); i++) {
      Signature signature = signatures.get(i);
      Address signer = message.signers().get(i);
      if (!signature.equals(Signature.ABSENT) && !signature.verifies(message.bytes(), signer)) {
        bad.add(signer);
      }
    }
    return bad;
  }

  public byte[] bytes() {
    var out = new ByteWriter().compactU16(signatures.size());
    for (Signature signature : signatures) {
      out.bytes(signature.bytes());
    }
    return out.bytes(message.bytes()).toBytes();
  }

  public String base64() {
    return Base64.getEncoder().encodeToString(bytes());
  }

  /** Reads a legacy transaction. Throws IllegalArgumentException for anything else. */
  public static Transaction decode(byte[] bytes) {
    var in = new ByteReader(bytes);
    var signatures = new ArrayList<Signature>();
    for (int left = in.compactU16(); left > 0; left--) {
      signatures.add(Signature.of(in.bytes(Signature.SIZE)));
    }
    return new Transaction(Message.decode(in.bytes(in.remaining())), signatures);
  }
}
