package dev.ratectl.chain.sync;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.listing.ClientListing;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The state that a rate-limiter should have. A null part is not managed, and neither is a null
 * limit. The pause is never part of it.
 *
 * @param blocked without duplicates
 */
public record DesiredState(
    @Nullable Address programId,
    LimitChange limits,
    @Nullable Holder guardian,
    @Nullable Address admin,
    @Nullable Holder upgradeAuthority,
    @Nullable List<Address> blocked) {
  /** Limits of which none is managed. */
  public static final LimitChange NO_LIMITS = new LimitChange(null, null, null, null);

  /** Who holds a role that may be vacant. The address is null if nobody does. */
  public record Holder(@Nullable Address address) {
    public static final Holder NONE = new Holder(null);

    @Override
    public String toString() {
      return Objects.toString(address, "none");
    }
  }

  /** Reads every part from the chain, which needs getProgramAccounts. */
  public static DesiredState read(RateLimiter limiter, GlobalConfig config) {
    return new DesiredState(
        limiter.deployment().program(),
        LimitChange.to(config.limits()),
        new Holder(config.guardian()),
        config.admin(),
        new Holder(limiter.upgradeAuthority().orElse(null)),
        ClientListing.blockedWallets(limiter));
  }

  /** Returns the actions that set the managed parts of an existing configuration. */
  public List<Action> configActions() {
    var actions = new ArrayList<Action>();
    if (!limits.equals(NO_LIMITS)) {
      actions.add(new Action.SetLimits(limits));
    }
    if (guardian != null) {
      actions.add(new Action.SetGuardian(guardian.address()));
    }
    return actions;
  }

  /** Returns the limits of a new limiter, if the two that have no default are given. */
  Optional<Limits> initialLimits() {
    Long maxRequests = limits.maxRequests();
    Long window = limits.windowSeconds();
    if (maxRequests == null || window == null) {
      return Optional.empty();
    }
    return Optional.of(
        new Limits(
            maxRequests,
            window,
            Objects.requireNonNullElse(limits.burstLimit(), maxRequests),
            Objects.requireNonNullElse(limits.mode(), Mode.FIXED_WINDOW)));
  }
}
