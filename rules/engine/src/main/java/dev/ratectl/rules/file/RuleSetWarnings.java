package dev.ratectl.rules.file;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jetbrains.annotations.ApiStatus;

/**
 * Finds valid rules that do not protect what they seem to. These warnings depend only on the rules,
 * and not on how they were written, so they apply to a file and to an edit alike.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RuleSetWarnings {
  /** A warning about one key of the rule with this name. */
  record Warning(String rule, String key, String message) {
    private List<String> subject() {
      return List.of(rule, key);
    }
  }

  private RuleSetWarnings() {}

  /** Returns the warnings that a change brings, without those that applied before it. */
  public static List<String> introduced(RuleSet before, RuleSet after) {
    List<Warning> warnings = find(after.rules());
    if (warnings.isEmpty()) {
      return List.of();
    }
    Set<List<String>> known = find(before.rules()).stream().map(Warning::subject).collect(toSet());
    return warnings.stream()
        .filter(warning -> !known.contains(warning.subject()))
        .map(warning -> "rule " + QuotedText.of(warning.rule()) + ": " + warning.message())
        .toList();
  }

  /** The rules must be free of conflicts. */
  static List<Warning> find(List<Rule> rules) {
    List<Warning> warnings = new ArrayList<>();
    HeaderRuleCoverage.findGaps(rules).forEach((rule, gap) -> warnings.add(escapable(rule, gap)));
    warnOfSimilarLayers(rules, warnings);
    for (Rule rule : rules) {
      if (rule.exempt() && rule.shadow()) {
        warnings.add(
            new Warning(
                rule.name(),
                "shadow",
                "a shadow rule exempts nothing, so this rule has no effect. To use it, remove \"shadow\"."));
      } else if (rule.exempt() && rule.active() && matchesEverything(rule)) {
        warnings.add(
            new Warning(
                rule.name(),
                "exempt",
                "this exempts every request from every limit. Give it a narrower endpoint."));
      }
    }
    return warnings;
  }

  private static Warning escapable(Rule rule, Request gap) {
    return new Warning(
        rule.name(),
        "target",
        ("a client can invent a new %s for each request, and nothing limits %s by address. Add a"
                + " rule with \"target: ip\" for the same requests, in a layer of its own.")
            .formatted(
                requireNonNull(rule.targetName()), QuotedText.of(SampleRequests.describe(gap))));
  }

  private static void warnOfSimilarLayers(List<Rule> rules, List<Warning> warnings) {
    Set<String> seen = new HashSet<>();
    Map<String, String> firstSpellings = new HashMap<>();
    for (Rule rule : rules) {
      String layer = rule.layer();
      if (layer == null || !seen.add(layer)) {
        continue;
      }
      String first = firstSpellings.putIfAbsent(layer.toLowerCase(Locale.ROOT), layer);
      if (first != null) {
        warnings.add(
            new Warning(
                rule.name(),
                "layer",
                ("the layers %s and %s differ only by letter case, so a request must pass both."
                        + " To make them one layer, spell them alike.")
                    .formatted(QuotedText.of(layer), QuotedText.of(first))));
      }
    }
  }

  private static boolean matchesEverything(Rule rule) {
    PathPattern endpoint = rule.endpoint();
    return endpoint != null
        && endpoint.segments().equals(List.of(PathPattern.REST))
        && rule.methods().isEmpty()
        && rule.host() == null
        && rule.plan() == null
        && rule.target() == Target.IP;
  }
}
