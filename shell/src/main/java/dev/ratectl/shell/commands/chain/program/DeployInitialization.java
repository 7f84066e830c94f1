package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.BURST;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.MAX_REQUESTS;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.MODE;
import static dev.ratectl.shell.commands.chain.support.ChainLimitOptions.WINDOW;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.ChainLimitOptions;
import dev.ratectl.shell.commands.chain.support.GlobalConfigView;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * {@code program deploy --init}. Whoever initialises the rate-limiter first becomes its admin. A
 * program can be called only from the slot after its deployment, so one transaction cannot do both.
 * This makes the gap as short as possible, and then checks who won.
 */
record DeployInitialization(ChainConnection chain, Actor actor, Limits limits) {
  static final Option<Boolean> INIT =
      Option.flag("init", "Also run `chain init` at once, and verify that the signer is the admin");

  static final List<Option<?>> OPTIONS = List.of(INIT, MAX_REQUESTS, WINDOW, BURST, MODE);

  /** Covers the fee of the initialisation at any estimated price. */
  private static final long FEE_ALLOWANCE_LAMPORTS = 100_000;

  /**
   * The state of the limiter at the end.
   *
   * @param changed false if it was already initialised in this way
   */
  record Outcome(
      boolean changed, @Nullable String signature, GlobalConfigView config, @JsonIgnore long fee) {
    void describe(TextOutput text) {
      text.paragraph(
          changed
              ? "Initialised the limiter."
              : "The limiter is already initialised with these limits.");
      text.field("Admin", config.admin(), ", as read back from the chain");
      text.field("In effect", config.inEffect());
    }
  }

  /** Checks the options, and returns empty without {@code --init}. */
  static Optional<DeployInitialization> of(Invocation call, ChainConnection chain) {
    if (!call.has(INIT)) {
      for (Option<?> option : OPTIONS) {
        if (call.has(option)) {
          throw CommandException.badInput(option.label() + " needs --init.");
        }
      }
      return Optional.empty();
    }
    if (call.get(ProgramCommands.NAME) != BundledProgram.RATE_LIMITER) {
      throw CommandException.badInput(
          "Only the rate-limiter has an admin to initialise. Leave out --init.");
    }
    if (!call.has(MAX_REQUESTS) || !call.has(WINDOW)) {
      throw CommandException.badInput("--init needs the limits: give --max-requests and --window.");
    }
    Limits limits = ChainLimitOptions.initialLimits(call);
    new Action.Initialize(limits).check();
    var actor = new Actor(chain.signer(), chain.feePayer(), chain.memo());
    chain.requireKeys(actor.authority(), actor.feePayer());
    return Optional.of(new DeployInitialization(chain, actor, limits));
  }

  Action action() {
    return new Action.Initialize(limits);
  }

  boolean isNeeded(DeployPlan plan) {
    return BundledProgram.adminOf(chain.sender(), plan.program()).isEmpty();
  }

  /** Refuses before the upload if the initialisation could not follow it. */
  void requirePossibleAfter(DeployPlan plan) {
    Address signer = actor.authority().address();
    if (!isNeeded(plan)) {
      new Admin(new RateLimiter(chain.sender(), plan.program())).check(action(), signer);
      return;
    }
    Reads reads = chain.rpc().reads();
    long needed = reads.rent(GlobalConfig.SIZE);
    if (signer.equals(actor.feePayer().address())) {
      needed += plan.cost().needed() + FEE_ALLOWANCE_LAMPORTS;
    }
    long balance = reads.balance(signer);
    if (balance < needed) {
      throw ChainException.failed(
          "insufficient_funds",
          "The signer pays the rent of the GlobalConfig, so with --init "
              + signer
              + " needs "
              + Lamports.asSol(needed)
              + ". It has "
              + Lamports.asSol(balance)
              + ". Nothing was sent.");
    }
  }

  /** Initialises the deployed program. A failure says that the program is deployed. */
  Outcome run(Address program) {
    chain.restartTimeout();
    var limiter = new RateLimiter(chain.sender(), program);
    try {
      Applied applied = initialize(new Admin(limiter));
      GlobalConfig config = limiter.config();
      new Admin(limiter).check(action(), actor.authority().address());
      String signature =
          applied.signatures().isEmpty() ? null : applied.signatures().get(0).toString();
      return new Outcome(signature != null, signature, GlobalConfigView.of(config), applied.fee());
    } catch (ChainException e) {
      String next =
          e.code().equals("already_initialized")
              ? ""
              : " Until it is initialised, anyone can become its admin. Run the same command again now.";
      throw CommandException.of(
          new ChainException(
              e.kind(),
              e.code(),
              "The program is deployed at "
                  + program
                  + ", but the signer is not confirmed as its admin."
                  + next
                  + " Cause: "
                  + e.getMessage(),
              e));
    }
  }

  /** If a stranger's transaction came first, the role check names that stranger. */
  private Applied initialize(Admin admin) {
    try {
      return admin.perform(action(), actor);
    } catch (RejectedException e) {
      admin.check(action(), actor.authority().address());
      throw e;
    }
  }
}
