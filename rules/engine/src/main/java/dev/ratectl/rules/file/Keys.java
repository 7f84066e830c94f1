package dev.ratectl.rules.file;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys that one kind of mapping may have. Look-ups ignore letter case and word separators. */
final class Keys {
  static final Keys FILE =
      new Keys(
          List.of("rules", "fallback", "allow", "deny", "ipv6_prefix", "version"),
          List.of("$schema"));

  static final Keys RULE =
      new Keys(
          List.of(
              "name",
              "target",
              "endpoint",
              "methods",
              "plan",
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

  static final Keys FALLBACK =
      new Keys(
          List.of("limit", "window", "algorithm", "burst", "also", "on_failure", "timeWindow"),
          List.of());

  static final Keys ALSO = new Keys(List.of("limit", "window", "burst", "timeWindow"), List.of());

  private final List<String> meaningful;
  private final Map<String, String> bySpelling = new HashMap<>();

  private Keys(List<String> meaningful, List<String> ignored) {
    this.meaningful = meaningful;
    for (List<String> keys : List.of(meaningful, ignored)) {
      for (String key : keys) {
        bySpelling.put(key, key);
        bySpelling.put(fold(key), key);
      }
    }
  }

  /** Returns the canonical spelling of a key, or null if the key is unknown. */
  @Nullable String find(String written) {
    String key = bySpelling.get(written);
    return key != null ? key : bySpelling.get(fold(written));
  }

  List<String> meaningful() {
    return meaningful;
  }

  /** Keeps a leading underscore. Otherwise {@code id} would match {@code _id} and be ignored. */
  private static String fold(String key) {
    return Values.trim(key).toLowerCase(Locale.ROOT).replaceAll("(?<=[a-z0-9])[-_ ]", "");
  }
}
