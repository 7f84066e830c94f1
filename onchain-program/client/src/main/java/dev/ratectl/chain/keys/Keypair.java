package dev.ratectl.chain.keys;

import org.p2p.solanaj.utils.TweetNaclFast;

/**
 * A key that can sign. Its string form is its address.
 *
 * <p>TweetNaCl signs more slowly than BouncyCastle but initialises much faster, and most commands
 * sign only once.
 */
public final class Keypair implements Signer {
  static final int SIZE = 64;
  static final int SEED_SIZE = 32;

  private final byte[] secret;
  private final Address address;

  private Keypair(TweetNaclFast.Signature.KeyPair pair) {
    secret = pair.getSecretKey();
    address = Address.of(pair.getPublicKey());
  }

  public static Keypair generate() {
    return new Keypair(TweetNaclFast.Signature.keyPair());
  }

  /** Derives a keypair from a 32-byte secret seed. */
  public static Keypair fromSeed(byte[] seed) {
    if (seed.length != SEED_SIZE) {
      throw new IllegalArgumentException("A seed has 32 bytes, not " + seed.length);
    }
    return new Keypair(TweetNaclFast.Signature.keyPair_fromSeed(seed));
  }

  @Override
  public Address address() {
    return address;
  }

  public Signature sign(byte[] message) {
    return Signature.of(new TweetNaclFast.Signature(null, secret).detached(message));
  }

  /** Returns the seed followed by the address, which is the Solana CLI's layout. */
  byte[] secret() {
    return secret.clone();
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
