package dev.ratectl.chain.admin;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import org.jspecify.annotations.Nullable;

/** The change that one admin instruction makes. All except {@link Reset} are idempotent. */
public sealed interface Action {
  /** Describes the action as an imperative, such as {@code pause the limiter}. */
  String describe();

  /** Rejects values that the program would reject, without contacting a node. */
  default void check() {}

  /** Returns the configuration as it will be after the action. */
  default GlobalConfig applyTo(GlobalConfig config, Address authority) {
    return config;
  }

  /** The program reads the all-zero address as "nobody", so assigning it would clear the role. */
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

  /** Changes the given limits, and keeps the others. */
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

  /** Restores a wallet's full quota, and also unblocks it. */
  record Reset(Address wallet) implements Action {
    @Override
    public String describe() {
      return "reset the count of " + wallet + " and lift any block";
    }
  }

  /** Sets the guardian, or clears the role if {@code guardian} is null. */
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

  /** Proposes a new admin, or cancels the proposal if {@code successor} is null. */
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

  /** Accepts the admin role for which the signer was proposed. */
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
