package dev.ratectl.chain;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.loader.DeployDestination;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramImage;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;
import java.util.OptionalInt;

/** A node on which a test gets wallets and programs of its own. */
public final class TestChain {
  public static final long SOL = 1_000_000_000L;

  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final String url;
  private final Rpc rpc;

  private TestChain(String url) {
    this.url = url;
    rpc = Rpc.of(url, TIMEOUT);
  }

  /** The node that all tests of this JVM share. */
  public static TestChain shared() {
    return at(SharedServers.rpcUrl());
  }

  public static TestChain at(String url) {
    return new TestChain(url);
  }

  public String url() {
    return url;
  }

  /**
   * Returns the client with its timeout reset. Its reads see everything that this object has done.
   */
  public Rpc rpc() {
    rpc.allow(TIMEOUT);
    return rpc;
  }

  /** It pays no priority fee, so that balances can be predicted. */
  public Sender sender() {
    return new Sender(rpc(), OptionalInt.of(0));
  }

  /** A new wallet with 10 SOL. */
  public Keypair funded() {
    Keypair wallet = Keypair.generate();
    Faucet.airdrop(rpc(), wallet.address(), 10 * SOL);
    return wallet;
  }

  /** Deploys to a new address, at the cost of the upgrade authority. Nothing is initialised. */
  public Address deploy(BundledProgram program, Keypair authority) {
    return deploy(program.image(), authority);
  }

  public Address deploy(ProgramImage image, Keypair authority) {
    DeployDestination where = DeployDestination.of(Keypair.generate());
    DeployPlan.plan(sender(), DeployerKeys.of(authority), where, image).apply(null, () -> {});
    return where.address();
  }
}
