package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** Finds the rules that need something which a log does not record. */
public final class UnmatchableRules {
  /** Something that a rule needs of a request, named to follow the word "no". */
  private record Need(String name, Predicate<LogFileSummary.Fields> isMetBy) {}

  private UnmatchableRules() {}

  /**
   * Returns each active rule that no request of the log can match, with what the log lacks, such as
   * {@code plan} or {@code X-Api-Key header}.
   */
  public static Map<String, String> find(RuleSet rules, LogSummary log) {
    Map<String, String> lacking = new LinkedHashMap<>();
    for (Rule rule : rules.rules()) {
      for (Need need : needsOf(rule)) {
        if (log.files().stream().noneMatch(file -> need.isMetBy().test(file.fields()))) {
          lacking.putIfAbsent(rule.name(), need.name());
        }
      }
    }
    return lacking;
  }

  /** Says the same in sentences, and adds the rules that can match in only some of the files. */
  public static List<String> warnings(RuleSet rules, LogSummary log) {
    Map<String, String> unmatchable = find(rules, log);
    Map<String, List<String>> rulesByCause = new LinkedHashMap<>();
    unmatchable.forEach(
        (rule, lacked) ->
            add(rulesByCause, "can never match, because the log has no " + lacked, rule));
    for (Rule rule : rules.rules()) {
      for (Need need : unmatchable.containsKey(rule.name()) ? List.<Need>of() : needsOf(rule)) {
        List<String> files = filesOfOtherFormats(log, need);
        if (!files.isEmpty()) {
          String cause =
              "cannot match in %s, where there is no %s"
                  .formatted(LogMessages.someOf(files), need.name());
          add(rulesByCause, cause, rule.name());
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    rulesByCause.forEach(
        (cause, names) ->
            warnings.add(
                "the %s %s %s."
                    .formatted(
                        names.size() == 1 ? "rule" : "rules", LogMessages.someOf(names), cause)));
    return warnings;
  }

  /**
   * A file is left out if another of its format meets the need, since it may only be a quiet one.
   */
  private static List<String> filesOfOtherFormats(LogSummary log, Need need) {
    List<List<String>> meeting =
        log.files().stream()
            .filter(file -> need.isMetBy().test(file.fields()))
            .map(LogFileSummary::formats)
            .distinct()
            .toList();
    return log.files().stream()
        .filter(file -> file.requests() > 0 && !meeting.contains(file.formats()))
        .map(LogFileSummary::name)
        .toList();
  }

  private static void add(Map<String, List<String>> rulesByCause, String cause, String rule) {
    rulesByCause.computeIfAbsent(cause, unused -> new ArrayList<>()).add(QuotedText.of(rule));
  }

  private static List<Need> needsOf(Rule rule) {
    List<Need> needs = new ArrayList<>();
    if (!rule.active()) {
      return needs;
    }
    if (rule.plan() != null) {
      needs.add(new Need("plan", fields -> false));
    }
    String name = String.valueOf(rule.targetName());
    String lowerCase = name.toLowerCase(Locale.ROOT);
    switch (rule.target()) {
      case CLAIM -> needs.add(new Need(name + " claim", fields -> false));
      case HEADER -> needs.add(new Need(name + " header", f -> f.headers().contains(lowerCase)));
      case USER -> needs.add(new Need("user", LogFileSummary.Fields::user));
      case IP, ALL -> {}
    }
    if (rule.host() != null) {
      needs.add(new Need("host", LogFileSummary.Fields::host));
    }
    return needs;
  }
}
