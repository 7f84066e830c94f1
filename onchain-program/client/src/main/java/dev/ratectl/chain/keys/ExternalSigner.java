package dev.ratectl.chain.keys;

import dev.ratectl.chain.ChainException;
import java.util.List;
import java.util.function.Consumer;
import org.jetbrains.annotations.ApiStatus;

/**
 * A key that signs outside this process, in a program or on a device. Its string form is its
 * address.
 *
 * @hidden
 */
@ApiStatus.Internal
public abstract non-sealed class ExternalSigner implements Signer {
  private final Address address;
  private final String name;
  private final Consumer<String> notes;

  /**
   * Creates a signer whose address is already known.
   *
   * @param name begins a sentence about it, such as "The Ledger"
   * @param notes shows a line to the operator
   */
  protected ExternalSigner(Address address, String name, Consumer<String> notes) {
    this.address = address;
    this.name = name;
    this.notes = notes;
  }

  /** Asks for a signature, which is not yet trusted. */
  protected abstract Signature requestSignature(byte[] message);

  /** Whether a person approves each signature, so that they must be few, and one at a time. */
  public abstract boolean needsApproval();

  public static boolean anyNeedsApproval(List<Signer> signers) {
    for (Signer signer : signers) {
      if (signer instanceof ExternalSigner external && external.needsApproval()) {
        return true;
      }
    }
    return false;
  }

  /** Throws if the key is known to be out of reach by now. It signs nothing. */
  public void checkAvailable() {}

  /** The size to which a batch's messages are packed, if the signer cannot take the largest. */
  public int maxMessageBytes() {
    return Integer.MAX_VALUE;
  }

  @Override
  public final Address address() {
    return address;
  }

  /**
   * Returns a verified signature. Only the caller knows what was sent, so a failure does not say.
   */
  public final Signature sign(byte[] message) {
    Signature signature = requestSignature(message);
    if (!signature.verifies(message, address)) {
      throw ChainException.failed(
          "bad_signature",
          name
              + " returned a signature that is not valid for its public key, "
              + address
              + ". It must sign the message itself, not a hash of it, with that Ed25519 key.");
    }
    return signature;
  }

  /** Tells the operator the reason for a signature that they would not expect. */
  public final void explain(String reason) {
    notes.accept(reason);
  }

  @Override
  public final String toString() {
    return address.toString();
  }
}
