package dev.ratectl.shell.commands.chain.config.file;

import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.sync.DesiredState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A valid chain file, in YAML or JSON.
 *
 * @param warnings things that are allowed but may be mistakes, each with its file and line
 */
record ChainFile(DesiredState state, List<String> warnings) {
  static final long VERSION = 1;

  /** Enough for about 200,000 blocked wallets. */
  static final int MAX_BYTES = 10 << 20;

  /** Throws an {@link InvalidRules} that lists every problem, with {@code source} as the name. */
  static ChainFile parse(String text, String source) {
    return new ChainFileReader(source).read(text);
  }

  /** Returns the file as maps, lists and plain values. It parses back to the same state. */
  static Map<String, Object> tree(DesiredState state) {
    var file = new LinkedHashMap<String, Object>();
    file.put("version", VERSION);
    putText(file, "program_id", state.programId());
    if (!state.limits().equals(DesiredState.NO_LIMITS)) {
      file.put("limits", tree(state.limits()));
    }
    putText(file, "guardian", state.guardian());
    putText(file, "admin", state.admin());
    putText(file, "upgrade_authority", state.upgradeAuthority());
    Optional.ofNullable(state.blocked())
        .ifPresent(list -> file.put("blocked", list.stream().map(Address::toString).toList()));
    return file;
  }

  private static Map<String, Object> tree(LimitChange change) {
    var limits = new LinkedHashMap<String, Object>();
    Optional.ofNullable(change.maxRequests()).ifPresent(max -> limits.put("max_requests", max));
    Optional.ofNullable(change.windowSeconds())
        .ifPresent(seconds -> limits.put("window", SecondsFormat.format(seconds)));
    Optional.ofNullable(change.burstLimit()).ifPresent(burst -> limits.put("burst", burst));
    putText(limits, "mode", change.mode());
    return limits;
  }

  private static void putText(Map<String, Object> mapping, String key, @Nullable Object value) {
    if (value != null) {
      mapping.put(key, value.toString());
    }
  }
}
