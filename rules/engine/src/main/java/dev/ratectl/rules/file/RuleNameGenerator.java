package dev.ratectl.rules.file;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.RequestPath;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Generates names for unnamed rules, such as {@code ip-global} and {@code user-api-login}. A name
 * is derived from what the rule matches. It stays the same when the limit changes or the file is
 * reordered, so the rule keeps its counters.
 */
final class RuleNameGenerator {
  private static final int MAX_STEM_LENGTH = 80;

  /**
   * Paths that need no hash suffix, because no two of them give the same name. Hyphens in the path
   * become underscores.
   */
  private static final Pattern UNAMBIGUOUS_PATH = Pattern.compile("(?!/global$)(/[a-z0-9.-]++)++");

  private final Set<String> taken;
  private final Map<String, Integer> repeats = new HashMap<>();

  RuleNameGenerator(Collection<String> taken) {
    this.taken = new HashSet<>(taken);
  }

  /**
   * Returns an unused name. A second rule for the same requests gets {@code .2}, and so on.
   *
   * @param kind the kind of target, or {@code exempt}
   */
  String generate(String kind, @Nullable PathPattern endpoint) {
    String stem = kind + (endpoint == null ? "-global" : stem(endpoint));
    String name = stem;
    while (!taken.add(name)) {
      name = stem + "." + (repeats.merge(stem, 1, Integer::sum) + 1);
    }
    return name;
  }

  private static String stem(PathPattern endpoint) {
    String path = RequestPath.of(endpoint.toString()).toString();
    String stem = path.replace('-', '_').replaceAll("[^a-z0-9._]+", "-");
    if (stem.length() <= MAX_STEM_LENGTH && UNAMBIGUOUS_PATH.matcher(path).matches()) {
      return stem;
    }
    String kept = stem.substring(0, Math.min(stem.length(), MAX_STEM_LENGTH));
    // String.hashCode is specified by the language, so the name is the same on every machine.
    return kept + (kept.endsWith("-") ? "" : "-") + "%08x".formatted(path.hashCode());
  }
}
