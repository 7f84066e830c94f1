package dev.ratectl.chain.keys;

/**
 * A required signer: a {@link Keypair} if the secret key is available, or only an {@link Address}
 * if it is kept elsewhere. An address is enough to simulate a transaction, or to prepare one for
 * others to sign. The command line has a third kind, for keys that sign outside the process.
 */
public sealed interface Signer permits Address, Keypair, ExternalSigner {
  Address address();
}
