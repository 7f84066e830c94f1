package dev.ratectl.chain.bundle;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.loader.AuthorityTransferPlan;
import dev.ratectl.chain.loader.DeployDestination;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramImage;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.send.Sender;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;

/** A program whose compiled image ships in this jar. Its string form is its name. */
public enum BundledProgram {
  RATE_LIMITER("rate-limiter", "BurstLimitExceeded"),
  OWNER_LIMITER("owner-limiter", "InvalidLimiter");

  private final String label;
  private final String uniqueErrorName;

  /** {@code uniqueErrorName} is the name of an error that only this program has. */
  BundledProgram(String label, String uniqueErrorName) {
    this.label = label;
    this.uniqueErrorName = uniqueErrorName;
  }

  public ProgramImage image() {
    String file = label.replace('-', '_') + ".so";
    try (InputStream in = requireNonNull(BundledProgram.class.getResourceAsStream(file), file)) {
      return new ProgramImage(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns whether an image looks like any release of this program. The check catches mistakes,
   * but not forgeries.
   */
  public boolean resembles(ProgramImage image) {
    return image.containsText(uniqueErrorName);
  }

  /**
   * Returns the address at which this authority can deploy the program without a program keypair.
   */
  public Address defaultAddress(Address authority) {
    return new DeployDestination.Derived(authority, label).address();
  }

  /**
   * Plans a first deployment or an upgrade.
   *
   * @param program an existing program's address, a new program's key, or {@link #defaultAddress}
   */
  public DeployPlan planDeployment(Sender sender, DeployerKeys keys, Signer program) {
    DeployDestination named = new DeployDestination.Derived(keys.authority().address(), label);
    DeployDestination destination =
        named.address().equals(program.address()) ? named : DeployDestination.of(program);
    requireSameProgram(sender, destination.address());
    return DeployPlan.plan(sender, keys, destination, image());
  }

  /** Plans an upgrade without its last step, which the upgrade authority signs elsewhere. */
  public DeployPlan planStaging(Sender sender, DeployerKeys keys, Address program) {
    requireSameProgram(sender, program);
    return DeployPlan.planStaging(sender, keys, program, image());
  }

  /**
   * Plans a transfer of the upgrade authority.
   *
   * @param successor empty to burn the authority. That is refused for a rate-limiter without an
   *     admin, because anyone could initialise it and nobody could reclaim it
   */
  public AuthorityTransferPlan planAuthorityTransfer(
      Sender sender, DeployerKeys keys, Address program, Optional<Address> successor) {
    requireSameProgram(sender, program);
    AuthorityTransferPlan transfer =
        AuthorityTransferPlan.plan(sender.rpc(), keys, program, successor);
    boolean burns = successor.isEmpty() && transfer.draft().isPresent();
    if (burns && this == RATE_LIMITER && configOf(sender, program).isEmpty()) {
      throw ChainException.failed(
          "not_initialized",
          program
              + " has no admin yet. Once it is final, whoever initialises it first would own it"
              + " permanently. Run `chain init`, then try again.");
    }
    return transfer;
  }

  /** The admin of the rate-limiter at this address, if there is one and it is initialised. */
  public static Optional<Address> adminOf(Sender sender, Address program) {
    return configOf(sender, program).map(GlobalConfig::admin);
  }

  private void requireSameProgram(Sender sender, Address program) {
    Optional<GlobalConfig> config = configOf(sender, program);
    if (config.filter(GlobalConfig::original).isPresent()) {
      throw ChainException.failed(
          "anchor_original",
          program
              + " is a deployment of the original Anchor program. Its 66-byte GlobalConfig has no room"
              + " for the mode and the roles, so ratectl's image could not read it and would"
              + " refuse every request. Manage it with its own tools, and deploy to a new"
              + " address.");
    }
    if (config.isPresent() && this != RATE_LIMITER) {
      throw ChainException.failed(
          "wrong_program",
          program + " is a rate-limiter, not an " + this + ". Check --name and the program id.");
    }
  }

  private static Optional<GlobalConfig> configOf(Sender sender, Address program) {
    Optional<Account> account = sender.rpc().reads().account(new Deployment(program).config());
    return account.filter(found -> found.owner().equals(program)).map(GlobalConfig::read);
  }

  @Override
  public String toString() {
    return label;
  }
}
