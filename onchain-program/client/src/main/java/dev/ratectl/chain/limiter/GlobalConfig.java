package dev.ratectl.chain.limiter;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteReader;
import org.jspecify.annotations.Nullable;

/**
 * The limiter's single configuration account.
 *
 * @param original whether this is the shorter account of the original Anchor program, which
 *     ratectl's program replaces. That account has no mode, and no role except the admin
 */
public record GlobalConfig(
    Address admin,
    Limits limits,
    boolean paused,
    @Nullable Address guardian,
    @Nullable Address pendingAdmin,
    boolean original) {
  public static final int SIZE = 131;

  private static final int ORIGINAL_SIZE = 66;

  public static GlobalConfig read(Account account) {
    int size = account.data().length;
    try {
      ByteReader in =
          AnchorDiscriminators.readerAfter(
                  AnchorDiscriminators.account("GlobalConfig"), account.data())
              .filter(reader -> size == SIZE || size == ORIGINAL_SIZE)
              .orElseThrow(
                  () -> new IllegalArgumentException("its " + size + " bytes have another layout"));
      Address admin = in.address();
      long maxRequests = in.u64();
      long window = in.u64();
      long burst = in.u64();
      boolean paused = in.bool();
      in.u8(); // Skip the bump seed.
      if (size == ORIGINAL_SIZE) {
        var limits = new Limits(maxRequests, window, burst, Mode.FIXED_WINDOW);
        return new GlobalConfig(admin, limits, paused, null, null, true);
      }
      var limits = new Limits(maxRequests, window, burst, Mode.ofByte(in.u8()));
      return new GlobalConfig(
          admin, limits, paused, holder(in.address()), holder(in.address()), false);
    } catch (IllegalArgumentException e) {
      throw ChainException.failed(
          "unknown_layout",
          account.address()
              + " is not a GlobalConfig that this version of ratectl can read: "
              + e.getMessage()
              + ". Check --program-id, or upgrade ratectl.");
    }
  }

  /** Returns the holder of a role, or null for the all-zero address, which means nobody. */
  public static @Nullable Address holder(Address stored) {
    return stored.equals(Address.ZERO) ? null : stored;
  }

  public GlobalConfig withLimits(Limits next) {
    return new GlobalConfig(admin, next, paused, guardian, pendingAdmin, original);
  }

  public GlobalConfig withPaused(boolean next) {
    return new GlobalConfig(admin, limits, next, guardian, pendingAdmin, original);
  }

  public GlobalConfig withRoles(
      Address nextAdmin, @Nullable Address nextGuardian, @Nullable Address nextPending) {
    return new GlobalConfig(nextAdmin, limits, paused, nextGuardian, nextPending, original);
  }
}
