package dev.ratectl.rules.model;

import dev.ratectl.rules.text.Quoted;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Two rules that cannot be in the same set: they share a name, or would tie for some request.
 *
 * @param earlier an index into the list of rules, as is {@code later}
 */
public record Conflict(int earlier, int later, String message) {
  /** Finds at most one conflict per rule, with an earlier rule. It takes linear time. */
  public static List<Conflict> among(List<Rule> rules) {
    List<Conflict> conflicts = new ArrayList<>();
    Map<String, Integer> names = new HashMap<>();
    Map<String, Integer> claims = new HashMap<>();
    for (int later = 0; later < rules.size(); later++) {
      Rule rule = rules.get(later);
      Integer namesake = names.putIfAbsent(rule.name(), later);
      if (namesake != null) {
        String message = "two rules are named " + Quoted.of(rule.name()) + ". Rename one.";
        conflicts.add(new Conflict(namesake, later, message));
        continue;
      }
      List<String> wanted = claims(rule);
      Integer rival = null;
      for (int i = 0; rival == null && i < wanted.size(); i++) {
        rival = claims.get(wanted.get(i));
      }
      if (rival != null) {
        conflicts.add(new Conflict(rival, later, tie(rules.get(rival), rule)));
        continue;
      }
      for (String claim : wanted) {
        claims.put(claim, later);
      }
    }
    return conflicts;
  }

  /**
   * Returns a key for each position that a rule takes in the order of precedence. Two rules tie if
   * they share a key. A shadow or disabled rule has none.
   */
  private static List<String> claims(Rule rule) {
    if (!rule.active() || rule.shadow()) {
      return List.of();
    }
    PathPattern endpoint = rule.endpoint();
    // The separators are safe: a normalised segment has no semicolon, and a plan has no newline.
    String place =
        rule.target().name()
            + (endpoint == null ? "" : ";" + String.join(";", endpoint.segments()))
            + ";;"
            + (rule.plan() == null ? "" : rule.plan())
            + "\n";
    return rule.methods().isEmpty()
        ? List.of(place)
        : rule.methods().stream().map(method -> place + method).toList();
  }

  private static String tie(Rule earlier, Rule later) {
    return ("rules %s and %s could tie: they match the same requests equally well. Give one"
            + " another endpoint, plan or methods, make it a shadow rule, or disable it.")
        .formatted(Quoted.of(earlier.name()), Quoted.of(later.name()));
  }
}
