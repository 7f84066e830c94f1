package dev.ratectl.chain.testing;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.limiter.RateLimiter;
import java.util.List;

/** A rate-limiter that is deployed once, and reset to a known state for each test. */
public record TestLimiter(TestChain chain, Keypair admin, Address program) {
  public static final Limits HIGH_LIMITS = new Limits(1_000, 3_600, 1_000, Mode.FIXED_WINDOW);

  private static TestLimiter shared;

  public static TestLimiter deploy(TestChain chain) {
    Keypair admin = chain.funded();
    var limiter = new TestLimiter(chain, admin, chain.deploy(BundledProgram.RATE_LIMITER, admin));
    limiter.perform(new Action.Initialize(HIGH_LIMITS));
    return limiter;
  }

  /**
   * Returns the limiter on the shared node: unpaused, with high limits, and with no role except the
   * admin.
   */
  public static synchronized TestLimiter shared() {
    if (shared == null) {
      shared = deploy(TestChain.shared());
    }
    var highLimits =
        new LimitChange(
            HIGH_LIMITS.maxRequests(),
            HIGH_LIMITS.windowSeconds(),
            HIGH_LIMITS.burstLimit(),
            HIGH_LIMITS.mode());
    // A direct read is current, so the transaction with which perform() verifies it is saved.
    Admin admin = new Admin(shared.direct());
    for (Action action :
        List.of(
            new Action.ReclaimAdmin(),
            new Action.SetPaused(false),
            new Action.SetLimits(highLimits))) {
      admin.apply(admin.plan(List.of(action), Actor.of(shared.admin)), done -> {});
    }
    return shared;
  }

  /** Returns a client that connects straight to the node, without a proxy. */
  public RateLimiter direct() {
    return new RateLimiter(chain.sender(), program);
  }

  public Applied perform(Action action) {
    return new Admin(direct()).perform(action, Actor.of(admin));
  }

  /** A new wallet with SOL and a bucket. */
  public Keypair client() {
    Keypair client = chain.funded();
    chain.sender().send(direct().planRegistration(client, client).orElseThrow());
    return client;
  }

  /** Reads the configuration straight from the node, without a proxy. */
  public GlobalConfig config() {
    return direct().config();
  }

  public ClientBucket bucket(Signer wallet) {
    return direct().client(wallet.address()).bucket();
  }

  public FaultyProxy proxy(FaultyProxy.Behaviour behaviour) {
    return new FaultyProxy(chain.url(), behaviour);
  }
}
