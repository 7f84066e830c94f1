package dev.ratectl.rules.suggest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.text.PluralNouns;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Writes suggested rules as YAML, with the evidence for each in a comment. The comments hold
 * figures and the names of proposed rules, but no text from the log and no caller.
 */
public final class EvidenceFile {
  private static final int COMMENT_WIDTH = 100;

  private final SuggestionResult result;
  private final boolean proposed;
  private final Map<String, RuleSuggestion> suggestions = new HashMap<>();

  private EvidenceFile(SuggestionResult result, boolean proposed) {
    this.result = result;
    this.proposed = proposed;
    result.suggestions().forEach(each -> suggestions.put(each.rule().name(), each));
  }

  /** Returns the file for a result of {@link RuleProposer}. */
  public static String ofProposal(SuggestionResult result) {
    return new EvidenceFile(result, true).write();
  }

  /** Returns the file for a result of {@link LimitSuggester}. */
  public static String ofNewLimits(SuggestionResult result) {
    return new EvidenceFile(result, false).write();
  }

  private String write() {
    String plain = RuleFile.write(result.rules());
    StringBuilder text = new StringBuilder(comment("", introduction())).append('\n');
    Iterator<Rule> rules = result.rules().rules().iterator();
    boolean inRules = false;
    for (String line : plain.lines().toList()) {
      if (line.startsWith("fallback:")) {
        text.append('\n').append(comment("", evidence(Rule.FALLBACK))).append(line).append("\n\n");
        continue;
      }
      if (inRules && line.startsWith("  - ")) {
        text.append('\n').append(comment("  ", aboutRule(rules.next())));
      }
      inRules |= line.equals("rules:");
      text.append(line).append('\n');
    }
    String commented = text.toString().replace("rules:\n\n", "rules:\n");
    // The very largest sets have no room for comments, and are written as JSON.
    boolean fits = commented.getBytes(UTF_8).length <= RuleFile.MAX_BYTES;
    return fits && !plain.startsWith("{") ? commented : plain;
  }

  private List<String> introduction() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Suggested by ratectl from %s, %s to %s."
            .formatted(
                PluralNouns.count(result.log().requests(), "request"),
                result.log().from(),
                result.log().to()));
    lines.add("A caller's peak is the most requests that it made in one window.");
    lines.add(
        "Each limit is the "
            + result.percentile()
            + " of the peaks, unless its comment says otherwise.");
    if (proposed) {
      lines.add("");
      lines.add(
          "These are shadow rules: each counts every request that it matches, and denies none. To"
              + " enforce one, remove its \"shadow: true\". It then counts only the requests for"
              + " which it is the most specific enforced rule.");
    }
    return lines;
  }

  private List<String> aboutRule(Rule rule) {
    if (!rule.active() || rule.exempt()) {
      return List.of();
    }
    List<String> lines = new ArrayList<>();
    if (proposed) {
      lines.add(purpose(rule));
    }
    lines.addAll(evidence(rule.name()));
    return lines;
  }

  private String purpose(Rule rule) {
    PathPattern endpoint = rule.endpoint();
    if (endpoint == null) {
      return "Every request, static files included. Once it is enforced, no request reaches the fallback.";
    }
    String purpose = "One of the busiest paths.";
    if (rule.methods().contains("GET")) {
      purpose =
          "Looks like a sign-in page, but the log has no POST to it. Remove it if you have no such page.";
    } else if (!rule.methods().isEmpty()) {
      purpose = "Looks like sign-in, or another form that takes a password or a code.";
    }
    String overlapping =
        result.rules().rules().stream()
            .filter(other -> !other.equals(rule) && overlap(rule, other))
            .map(Rule::name)
            .collect(joining(", "));
    return overlapping.isEmpty()
        ? purpose
        : purpose + " Its figures include the requests that also match " + overlapping + ".";
  }

  /** Proposed patterns have no star inside a segment, so segments can be compared as a whole. */
  private static boolean overlap(Rule one, Rule other) {
    if (one.endpoint() == null
        || other.endpoint() == null
        || !(one.methods().isEmpty()
            || other.methods().isEmpty()
            || !Collections.disjoint(one.methods(), other.methods()))) {
      return false;
    }
    Iterator<String> left = one.endpoint().segments().iterator();
    Iterator<String> right = other.endpoint().segments().iterator();
    while (left.hasNext() || right.hasNext()) {
      List<String> pair =
          List.of(left.hasNext() ? left.next() : "", right.hasNext() ? right.next() : "");
      if (pair.contains(PathPattern.REST)) {
        return true;
      }
      if (pair.contains("")
          || !(pair.contains(PathPattern.ONE) || pair.get(0).equals(pair.get(1)))) {
        return false;
      }
    }
    return true;
  }

  private List<String> evidence(String rule) {
    RuleSuggestion suggestion = suggestions.get(rule);
    if (suggestion == null) {
      return List.of("It counted no request in the log, so its limit is unchanged.");
    }
    List<String> lines = new ArrayList<>();
    String callers =
        suggestion.rule().shared()
            ? "all callers"
            : PluralNouns.count(suggestion.callers(), "caller");
    lines.add(
        "%s from %s. Would deny %s."
            .formatted(
                PluralNouns.count(suggestion.requests(), "request"), callers, denials(suggestion)));
    suggestion.limits().forEach(limit -> lines.add(peaks(suggestion, limit) + basis(limit)));
    if (suggestion.tooFewCallers()) {
      lines.add("Too few callers for " + result.percentile() + " to mean much. Check this limit.");
    }
    return lines;
  }

  private static String denials(RuleSuggestion suggestion) {
    RuleSuggestion.Denials denied = suggestion.wouldDeny();
    if (denied.requests() == 0) {
      return "none";
    }
    return suggestion.rule().shared()
        ? String.valueOf(denied.requests())
        : denied.requests() + ", from " + PluralNouns.count(denied.callers(), "caller");
  }

  private String peaks(RuleSuggestion suggestion, LimitSuggestion limit) {
    String peaks =
        suggestion.rule().shared()
            ? "Peak per %s: %s, so this limit leaves no room for growth."
                .formatted(limit.present().window(), limit.max())
            : "Peaks per %s: p50 %s, p99 %s, max %s."
                .formatted(limit.present().window(), limit.p50(), limit.p99(), limit.max());
    return proposed ? peaks : peaks + " The limit was " + limit.present().count() + ".";
  }

  private static String basis(LimitSuggestion limit) {
    return switch (limit.basis()) {
      case PERCENTILE -> "";
      case MINIMUM -> " Raised to " + limit.suggested().count() + ", to allow for retries.";
      case MAXIMUM -> " Lowered to the most that a rule file allows.";
      case HEADROOM ->
          " While site-wide is a shadow rule, the fallback limits every request that no enforced rule"
              + " matches. It cannot be a shadow itself, so it is at least twice the highest peak."
              + " Keep it, because the default is 5 per minute.";
    };
  }

  private static String comment(String indent, List<String> paragraphs) {
    StringBuilder text = new StringBuilder();
    for (String paragraph : paragraphs) {
      StringBuilder line = new StringBuilder(indent + "#");
      for (String word : paragraph.split(" ", -1)) {
        if (line.length() + word.length() >= COMMENT_WIDTH) {
          text.append(line).append('\n');
          line = new StringBuilder(indent + "#");
        }
        line.append(' ').append(word);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
