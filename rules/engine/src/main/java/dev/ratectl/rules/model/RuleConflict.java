package dev.ratectl.rules.model;

import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jetbrains.annotations.ApiStatus;

/**
 * Two rules that cannot be in the same set: they share a name, or would tie for some request.
 *
 * @param earlier an index into the list of rules, as is {@code later}
 * @hidden
 */
@ApiStatus.Internal
public record RuleConflict(int earlier, int later, String message) {
  /** Finds at most one conflict per rule, with an earlier rule. It takes linear time. */
  public static List<RuleConflict> findAll(List<Rule> rules) {
    List<RuleConflict> conflicts = new ArrayList<>();
    Map<String, Integer> names = new HashMap<>();
    Map<String, Integer> ruleByKey = new HashMap<>();
    for (int later = 0; later < rules.size(); later++) {
      Rule rule = rules.get(later);
      Integer sameName = names.putIfAbsent(rule.name(), later);
      if (sameName != null) {
        String message = "two rules are named " + QuotedText.of(rule.name()) + ". Rename one.";
        conflicts.add(new RuleConflict(sameName, later, message));
        continue;
      }
      List<String> keys = precedenceKeys(rule);
      Integer tied = null;
      for (int i = 0; tied == null && i < keys.size(); i++) {
        tied = ruleByKey.get(keys.get(i));
      }
      if (tied != null) {
        conflicts.add(new RuleConflict(tied, later, tieMessage(rules.get(tied), rule)));
        continue;
      }
      for (String key : keys) {
        ruleByKey.put(key, later);
      }
    }
    return conflicts;
  }

  /**
   * Returns a key for each position that a rule takes in the order of precedence. Two rules tie if
   * they share a key. A shadow, exempt or disabled rule has none.
   */
  private static List<String> precedenceKeys(Rule rule) {
    if (!rule.active() || rule.shadow() || rule.exempt()) {
      return List.of();
    }
    PathPattern endpoint = rule.endpoint();
    HostPattern host = rule.host();
    // The separators are safe: a normalised segment has no semicolon, and no label has a newline.
    String prefix =
        (rule.layer() == null ? "" : rule.layer())
            + "\n"
            + (host == null ? "" : host.key())
            + "\n"
            + rank(rule.target())
            + (endpoint == null ? "" : ";" + String.join(";", endpoint.segments()))
            + ";;"
            + (rule.plan() == null ? "" : rule.plan())
            + "\n";
    return rule.methods().isEmpty()
        ? List.of(prefix)
        : rule.methods().stream().map(method -> prefix + method).toList();
  }

  private static Target rank(Target target) {
    return switch (target) {
      case IP, ALL -> Target.IP;
      case USER, CLAIM -> Target.USER;
      case HEADER -> Target.HEADER;
    };
  }

  private static String tieMessage(Rule earlier, Rule later) {
    return ("rules %s and %s could tie: they match the same requests equally well. Give one"
            + " another endpoint, host, plan or methods, make it a shadow rule, or disable it. To"
            + " enforce both, give one a \"layer\" of its own.")
        .formatted(QuotedText.of(earlier.name()), QuotedText.of(later.name()));
  }
}
