package dev.ratectl.rules.file;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.Target;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Makes names for rules that come with none, such as {@code ip-global} and {@code user-api-login}.
 * A name follows from what the rule matches, so it outlasts a new limit or a new order of the file,
 * and the rule keeps its counters.
 */
final class RuleNames {
  private static final int LONGEST_STEM = 80;

  /** A path whose name no other such path can share. Its own hyphens become underscores. */
  private static final Pattern SIMPLE = Pattern.compile("(?!/global$)(/[a-z0-9.-]++)++");

  private final Set<String> taken;
  private final Map<String, Integer> repeats = new HashMap<>();

  RuleNames(Collection<String> taken) {
    this.taken = new HashSet<>(taken);
  }

  /** A second rule for the same requests gets {@code .2}, and so on. */
  String make(Target target, @Nullable PathPattern endpoint) {
    String stem = target + (endpoint == null ? "-global" : stem(endpoint));
    String name = stem;
    while (!taken.add(name)) {
      name = stem + "." + (repeats.merge(stem, 1, Integer::sum) + 1);
    }
    return name;
  }

  private static String stem(PathPattern endpoint) {
    String path = RequestPath.of(endpoint.toString()).toString();
    String stem = path.replace('-', '_').replaceAll("[^a-z0-9._]+", "-");
    if (stem.length() <= LONGEST_STEM && SIMPLE.matcher(path).matches()) {
      return stem;
    }
    String kept = stem.substring(0, Math.min(stem.length(), LONGEST_STEM));
    // String.hashCode is fixed by the language, so the name is the same on every machine.
    return kept + (kept.endsWith("-") ? "" : "-") + "%08x".formatted(path.hashCode());
  }
}
