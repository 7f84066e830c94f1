package dev.ratectl.chain.admin;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import org.jspecify.annotations.Nullable;

/** One thing that an admin instruction does. All but {@link Reset} are safe to repeat. */
public sealed interface Action {
  /** In words, as an order: {@code pause the limiter}. */
  String describe();

  /** Refuses values that the program would refuse, without asking a node. */
  default void check() {}

  /** The configuration once the action has landed. */
  default GlobalConfig applyTo(GlobalConfig config, Address authority) {
    return config;
  }

  /** The program reads 32 zeros as nobody, so naming them would clear the role instead. */
  private static void checkHolder(@Nullable Address holder) {
    if (Address.ZERO.equals(holder)) {
      throw ChainException.badInput(holder + " is the System program, which cannot hold a role.");
    }
  }

  /** Creates GlobalConfig, with the signer as admin. */
  record Initialize(Limits limits) implements Action {
    @Override
    public void check() {
      LimitChange.to(limits).check();
    }

    @Override
    public String describe() {
      return "initialise the limiter with " + LimitChange.to(limits);
    }

    @Override
    public GlobalConfig applyTo(GlobalConfig config, Address authority) {
      return config
          .withLimits(limits)
          .withRoles(authority, config.guardian(), config.pendingAdmin());
    }
  }

  /** Changes the limits that are named. */
  record SetLimits(LimitChange change) implements Action {
    @Override
    public void check() {
      change.check();
    }

    @Override
    public String describe() {
      return "set " + change;
    }

    @Override
    public GlobalConfig applyTo(GlobalConfig config, Address authority) {
      return config.withLimits(change.applyTo(config.limits()));
    }
  }

  /** Pauses or resumes. The guardian may only pause. */
  record SetPaused(boolean paused) implements Action {
    @Override
    public String describe() {
      return paused ? "pause the limiter" : "resume the limiter";
    }

    @Override
    public GlobalConfig applyTo(GlobalConfig config, Address authority) {
      return config.withPaused(paused);
    }
  }

  /** Blocks or unblocks a wallet, and keeps its counts. The guardian may only block. */
  record SetBlocked(Address wallet, boolean blocked) implements Action {
    @Override
    public String describe() {
      return (blocked ? "block " : "unblock ") + wallet;
    }
  }

  /** Gives a wallet its whole quota again, which also unblocks it. */
  record Reset(Address wallet) implements Action {
    @Override
    public String describe() {
      return "reset the count of " + wallet + " and lift any block";
    }
  }

  /** Names the guardian, or with null clears it. */
  record SetGuardian(@Nullable Address guardian) implements Action {
    @Override
    public void check() {
      checkHolder(guardian);
    }

    @Override
    public String describe() {
      return guardian == null ? "clear the guardian" : "make " + guardian + " the guardian";
    }

    @Override
    public GlobalConfig applyTo(GlobalConfig config, Address authority) {
      return config.withRoles(config.admin(), guardian, config.pendingAdmin());
    }
  }

  /** Offers the admin role, or with null withdraws the offer. */
  record ProposeAdmin(@Nullable Address successor) implements Action {
    @Override
    public void check() {
      checkHolder(successor);
    }

    @Override
    public String describe() {
      return successor == null
          ? "cancel the proposed change of admin"
          : "propose " + successor + " as admin";
    }

    @Override
    public GlobalConfig applyTo(GlobalConfig config, Address authority) {
      return config.withRoles(config.admin(), config.guardian(), successor);
    }
  }

  /** Takes up the admin role that was offered to the signer. */
  record AcceptAdmin() implements Action {
    @Override
    public String describe() {
      return "accept the admin role";
    }

    @Override
    public GlobalConfig applyTo(GlobalConfig config, Address authority) {
      return authority.equals(config.pendingAdmin())
          ? config.withRoles(authority, config.guardian(), null)
          : config;
    }
  }

  /** Takes the admin role as the upgrade authority, and clears the other roles. */
  record ReclaimAdmin() implements Action {
    @Override
    public String describe() {
      return "reclaim the admin role, and clear the guardian and any proposal";
    }

    @Override
    public GlobalConfig applyTo(GlobalConfig config, Address authority) {
      return config.withRoles(authority, null, null);
    }
  }
}
