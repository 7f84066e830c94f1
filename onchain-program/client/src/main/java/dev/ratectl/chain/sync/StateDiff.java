package dev.ratectl.chain.sync;

import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a rate-limiter differs from its desired state, and the plan that a sync would send.
 *
 * @param live null if the program has no GlobalConfig
 * @param plan null if the program has no GlobalConfig, and the limits for one are not given
 */
public record StateDiff(
    @Nullable GlobalConfig live,
    List<SettingDifference> differences,
    List<Address> toBlock,
    List<Address> toUnblock,
    @Nullable Plan plan) {
  public boolean isEmpty() {
    return differences.isEmpty() && toBlock.isEmpty() && toUnblock.isEmpty();
  }

  /** Returns what a person must do before a sync can run. */
  public List<String> manualSteps() {
    return differences.stream()
        .map(SettingDifference::manualStep)
        .filter(Objects::nonNull)
        .toList();
  }

  /** Returns the guardian that a sync would name, if that key does not have the role yet. */
  public Optional<Address> newGuardian() {
    Address current = live == null ? null : live.guardian();
    return Optional.ofNullable(plan == null ? null : plan.after().guardian())
        .filter(guardian -> !guardian.equals(current));
  }
}
