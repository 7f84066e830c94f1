package dev.ratectl.chain.loader;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;

/** Where a program is deployed. */
public sealed interface DeployDestination {
  Address address();

  /** An existing program's address, or the key of a new one. */
  static DeployDestination of(Signer program) {
    return program instanceof Address address ? new Existing(address) : new OwnKey(program);
  }

  /** A program that can only be upgraded, because the key for its address is not available. */
  record Existing(@Override Address address) implements DeployDestination {}

  /**
   * The address of a program keypair, which signs the first deployment and has no power afterwards.
   */
  record OwnKey(Signer key) implements DeployDestination {
    @Override
    public Address address() {
      return key.address();
    }
  }

  /**
   * An address that is derived from the first authority and a name. It is the same on every
   * cluster.
   */
  record Derived(Address authority, String name) implements DeployDestination {
    @Override
    public Address address() {
      return new NewLoaderAccount.WithSeed(authority, name).address();
    }
  }
}
