package dev.ratectl.chain.keys;

/**
 * Whoever must sign: a {@link Keypair} when the key is at hand, or a bare {@link Address} when it
 * is elsewhere. An address is enough to simulate a transaction, or to prepare one for others.
 */
public sealed interface Signer permits Address, Keypair {
  Address address();
}
