package dev.ratectl.chain.admin;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Repeats the program's permission checks before sending, so that an error can name the keys that
 * are allowed to sign.
 */
final class RoleChecks {
  private RoleChecks() {}

  static void check(
      Action action,
      Address key,
      GlobalConfig config,
      Supplier<Optional<Address>> upgradeAuthority) {
    if (config.original()) {
      throw ChainException.failed(
          "anchor_original",
          "This is a deployment of the original Anchor program, whose instructions are not safe"
              + " to repeat: retrying a pause would resume the limiter. ratectl can read it but"
              + " will not administer it. Use its own client, or run `program deploy` with a"
              + " new address.");
    }
    boolean admin = key.equals(config.admin());
    if (action instanceof Action.ReclaimAdmin) {
      checkReclaim(key, upgradeAuthority.get());
    } else if (action instanceof Action.AcceptAdmin) {
      checkAccept(key, config, admin);
    } else if (action instanceof Action.Initialize init) {
      checkRepeatedInitialize(init, config, admin);
    } else if (!admin && !(key.equals(config.guardian()) && isAllowedForGuardian(action))) {
      throw unauthorized(
          key
              + " "
              + describeRole(action, key, config)
              + ". Sign with "
              + describeAllowedSigners(action, config)
              + ".");
    }
  }

  private static boolean isAllowedForGuardian(Action action) {
    return (action instanceof Action.SetPaused pause && pause.paused())
        || (action instanceof Action.SetBlocked block && block.blocked());
  }

  private static String describeRole(Action action, Address key, GlobalConfig config) {
    if (!key.equals(config.guardian())) {
      return key.equals(config.pendingAdmin())
          ? "is proposed as admin, but has not run `chain admin accept`"
          : "is not the admin";
    }
    if (action instanceof Action.SetPaused) {
      return "is the guardian, which can pause but not resume";
    }
    return action instanceof Action.SetBlocked
        ? "is the guardian, which can block but not unblock"
        : "is the guardian, which can only pause and block";
  }

  private static String describeAllowedSigners(Action action, GlobalConfig config) {
    boolean either = config.guardian() != null && isAllowedForGuardian(action);
    return "the admin, "
        + config.admin()
        + (either ? ", or the guardian, " + config.guardian() : "");
  }

  private static void checkReclaim(Address key, Optional<Address> upgradeAuthority) {
    if (upgradeAuthority.isEmpty()) {
      throw unauthorized(
          "The program is final: it has no upgrade authority, so nobody can reclaim it.");
    }
    if (!key.equals(upgradeAuthority.get())) {
      throw unauthorized(
          key + " is not the upgrade authority. Sign with " + upgradeAuthority.get() + ".");
    }
  }

  private static void checkAccept(Address key, GlobalConfig config, boolean admin) {
    if (!admin && !key.equals(config.pendingAdmin())) {
      throw unauthorized(
          config.pendingAdmin() == null
              ? "Nobody is proposed as admin. The admin must first run `chain admin propose "
                  + key
                  + "`."
              : key + " is not the proposed admin. Sign with " + config.pendingAdmin() + ".");
    }
  }

  private static void checkRepeatedInitialize(
      Action.Initialize init, GlobalConfig config, boolean admin) {
    if (!admin) {
      throw ChainException.failed(
          "already_initialized",
          "The limiter is already initialised, with "
              + config.admin()
              + " as its admin. If you do not recognise that address, the upgrade authority can"
              + " run `chain admin reclaim`.");
    }
    if (!init.limits().equals(config.limits())) {
      throw ChainException.failed(
          "already_initialized",
          "The limiter is already initialised, with "
              + LimitChange.to(config.limits())
              + ". Nothing changed. Use `chain set` to change the limits.");
    }
  }

  private static ChainException unauthorized(String message) {
    return ChainException.failed("unauthorized", message + " Nothing changed.");
  }
}
