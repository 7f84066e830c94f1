package dev.ratectl.shell.commands.setup.profile;

import dev.ratectl.shell.framework.settings.Profile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How two versions of a profile differ. It names the keys, since values may be secrets. */
final class ProfileChanges {
  static final String GENESIS_HASH = "genesis-hash";

  private ProfileChanges() {}

  /** The keys that are new, or that have another value. */
  static List<String> updated(Profile before, Profile after) {
    Map<String, String> old = values(before);
    return values(after).entrySet().stream()
        .filter(entry -> !entry.getValue().equals(old.get(entry.getKey())))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The keys that are gone. That includes {@code protected} if it was turned off. */
  static List<String> removed(Profile before, Profile after) {
    Map<String, String> kept = values(after);
    return values(before).keySet().stream().filter(key -> !kept.containsKey(key)).toList();
  }

  private static Map<String, String> values(Profile profile) {
    Map<String, String> values = new LinkedHashMap<>();
    profile.settings().forEach((setting, value) -> values.put(setting.option().name(), value));
    if (profile.genesisHash() != null) {
      values.put(GENESIS_HASH, profile.genesisHash());
    }
    if (profile.isProtected()) {
      values.put(ProfileCommands.PROTECTED.name(), "true");
    }
    return values;
  }
}
