package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Sets up the sandbox's chain with a funded admin, both programs and a GlobalConfig.
 *
 * @param genesisHash the node's genesis hash
 * @param changed whether anything had to be created or updated
 */
record ChainBootstrap(String genesisHash, Programs programs, boolean changed) {
  /** The programs' addresses, which are derived from the admin's address. */
  record Programs(Address rateLimiter, Address ownerLimiter) {
    static Programs of(Address admin) {
      return new Programs(
          BundledProgram.RATE_LIMITER.defaultAddress(admin),
          BundledProgram.OWNER_LIMITER.defaultAddress(admin));
    }
  }

  private static final Limits LIMITS = new Limits(5, 60, 10, Mode.FIXED_WINDOW);

  static ChainBootstrap run(Invocation call, String url, Path keyFile) {
    if (!Files.exists(keyFile)) {
      KeyFiles.write(Keypair.generate(), keyFile);
    }
    Keypair admin = KeyFiles.read(keyFile);
    Rpc rpc = Rpc.of(url, call.sendTimeout());
    if (rpc.cluster().name().isPresent()) {
      throw CommandException.badInput(
          "The node at "
              + rpc
              + " reports that it is "
              + rpc.cluster()
              + ", and the sandbox never uses a public cluster. Run `sandbox up --node litesvm`.");
    }
    boolean changed = rpc.reads().balance(admin.address()) < Lamports.parseSol("1");
    if (changed) {
      Faucet.airdrop(rpc, admin.address(), Lamports.parseSol("100"));
    }
    Sender sender = new Sender(rpc);
    for (BundledProgram program : BundledProgram.values()) {
      call.console().progress("Deploying the " + program);
      changed |= deploy(sender, program, admin);
    }
    Programs programs = Programs.of(admin.address());
    RateLimiter limiter = new RateLimiter(sender, programs.rateLimiter());
    if (limiter.findConfig().isEmpty()) {
      new Admin(limiter).perform(new Action.Initialize(LIMITS), Actor.of(admin));
      changed = true;
    }
    return new ChainBootstrap(rpc.cluster().genesisHash(), programs, changed);
  }

  /**
   * Also upgrades a program that an older ratectl deployed, unless the admin is no longer its
   * upgrade authority.
   */
  private static boolean deploy(Sender sender, BundledProgram program, Keypair admin) {
    try {
      return program
          .planDeployment(sender, DeployerKeys.of(admin), program.defaultAddress(admin.address()))
          .apply(null, () -> {})
          .isPresent();
    } catch (ChainException e) {
      if (List.of("not_upgrade_authority", "program_final").contains(e.code())) {
        return false;
      }
      throw e;
    }
  }
}
