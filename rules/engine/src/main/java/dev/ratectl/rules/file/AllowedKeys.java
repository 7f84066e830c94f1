package dev.ratectl.rules.file;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The keys that one kind of mapping may have. Look-ups ignore letter case and word separators.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class AllowedKeys {
  static final AllowedKeys FILE =
      new AllowedKeys(
          List.of("rules", "fallback", "allow", "deny", "ipv6_prefix", "version"),
          List.of("$schema"));

  static final AllowedKeys RULE =
      new AllowedKeys(
          List.of(
              "name",
              "layer",
              "target",
              "host",
              "endpoint",
              "methods",
              "plan",
              "exempt",
              "limit",
              "window",
              "algorithm",
              "burst",
              "also",
              "on_failure",
              "active",
              "shadow",
              "scope",
              "identifier",
              "timeWindow"),
          List.of("_id", "__v", "createdAt", "updatedAt"));

  static final AllowedKeys FALLBACK =
      new AllowedKeys(
          List.of("limit", "window", "algorithm", "burst", "also", "on_failure", "timeWindow"),
          List.of());

  static final AllowedKeys ALSO =
      new AllowedKeys(List.of("limit", "window", "burst", "timeWindow"), List.of());

  private final List<String> supported;
  private final Map<String, String> bySpelling = new HashMap<>();

  /** The {@code ignored} keys are accepted, but never suggested. */
  public AllowedKeys(List<String> supported, List<String> ignored) {
    this.supported = supported;
    for (List<String> keys : List.of(supported, ignored)) {
      for (String key : keys) {
        bySpelling.put(key, key);
        bySpelling.put(normalise(key), key);
      }
    }
  }

  /** Returns the canonical spelling of a key, or null if the key is unknown. */
  public @Nullable String find(String written) {
    String key = bySpelling.get(written);
    return key != null ? key : bySpelling.get(normalise(written));
  }

  public List<String> supported() {
    return supported;
  }

  /** Keeps a leading underscore. Otherwise {@code id} would match {@code _id} and be ignored. */
  private static String normalise(String key) {
    return ScalarParser.trim(key).toLowerCase(Locale.ROOT).replaceAll("(?<=[a-z0-9])[-_ ]", "");
  }
}
