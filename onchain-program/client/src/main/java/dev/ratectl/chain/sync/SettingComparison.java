package dev.ratectl.chain.sync;

import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Compares everything except the blocked wallets. */
final class SettingComparison {
  private final DesiredState desired;
  private final List<SettingDifference> found = new ArrayList<>();

  private SettingComparison(DesiredState desired) {
    this.desired = desired;
  }

  /**
   * Returns the differences, in the order of a chain file's keys.
   *
   * @param after the configuration as a sync would leave it, or null if none can be created
   */
  static List<SettingDifference> compare(
      DesiredState desired,
      @Nullable GlobalConfig live,
      @Nullable GlobalConfig after,
      Supplier<Optional<Address>> upgradeAuthority) {
    var comparison = new SettingComparison(desired);
    if (live == null) {
      comparison.addInitialisation(after != null);
    }
    if (after != null) {
      comparison.compareConfig(live, after);
    }
    comparison.compareAdmin(live);
    comparison.compareUpgradeAuthority(upgradeAuthority);
    return List.copyOf(comparison.found);
  }

  private void addInitialisation(boolean isPossible) {
    String step =
        "The program has no GlobalConfig, and creating one needs max_requests and window. Add them to the file's \"limits\", or run `chain init`.";
    found.add(
        new SettingDifference("global_config", null, "initialised", isPossible ? null : step));
  }

  private void compareConfig(@Nullable GlobalConfig live, GlobalConfig after) {
    Map<String, String> before = live == null ? Map.of() : syncedFields(live);
    syncedFields(after)
        .forEach(
            (field, value) -> {
              if (!value.equals(before.get(field))) {
                found.add(new SettingDifference(field, before.get(field), value, null));
              }
            });
  }

  private static Map<String, String> syncedFields(GlobalConfig config) {
    Limits limits = config.limits();
    var fields = new LinkedHashMap<String, String>();
    fields.put("limits.max_requests", Long.toString(limits.maxRequests()));
    fields.put("limits.window", SecondsFormat.format(limits.windowSeconds()));
    fields.put("limits.burst", Long.toString(limits.burstLimit()));
    fields.put("limits.mode", limits.mode().toString());
    fields.put("guardian", new DesiredState.Holder(config.guardian()).toString());
    return fields;
  }

  private void compareAdmin(@Nullable GlobalConfig live) {
    Address wanted = desired.admin();
    if (live == null) {
      found.add(new SettingDifference("admin", null, Objects.toString(wanted, "the signer"), null));
      return;
    }
    Address offered = live.pendingAdmin();
    if (wanted != null && !wanted.equals(live.admin())) {
      String handOver =
          wanted.equals(offered)
              ? "The role is already offered, so run `chain admin accept` with the new key."
              : "To hand the role over, run `chain admin propose "
                  + wanted
                  + "`, and then `chain admin accept` with the new key.";
      String step =
          "The admin is %s, but the file says %s. %s If the chain is right, correct the file. If the role was stolen, the upgrade authority can run `chain admin reclaim`."
              .formatted(live.admin(), wanted, handOver);
      found.add(new SettingDifference("admin", live.admin().toString(), wanted.toString(), step));
    }
    if (offered != null) {
      String step =
          "The admin role is offered to %s, which can take it at any time. Withdraw the offer with `chain admin cancel`, or complete it with `chain admin accept`."
              .formatted(offered);
      found.add(new SettingDifference("pending_admin", offered.toString(), "none", step));
    }
  }

  private void compareUpgradeAuthority(Supplier<Optional<Address>> upgradeAuthority) {
    DesiredState.Holder wanted = desired.upgradeAuthority();
    if (wanted == null) {
      return;
    }
    var live = new DesiredState.Holder(upgradeAuthority.get().orElse(null));
    if (live.equals(wanted)) {
      return;
    }
    String handOver =
        wanted.address() == null
            ? "To make the program final, which is permanent, run `program set-authority --final`."
            : "To hand the role over, run `program set-authority " + wanted + "`.";
    String next =
        live.address() == null
            ? "The program is final, so not even `program set-authority` can change that. Write \"upgrade_authority: none\" in the file."
            : handOver + " If the chain is right, correct the file.";
    String step =
        "The upgrade authority is %s, but the file says %s. %s".formatted(live, wanted, next);
    found.add(new SettingDifference("upgrade_authority", live.toString(), wanted.toString(), step));
  }
}
