package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.LogSummary;
import java.util.List;

/**
 * The limits that a log suggests for a rule set.
 *
 * @param rules the set with the suggested limits in place
 * @param suggestions in the order of the set, with the fallback last
 * @param unmatched the active rules, and the fallback, that counted no request and keep their
 *     limits
 * @param warnings one sentence for each reason to distrust the figures
 */
public record SuggestionResult(
    LogSummary log,
    Percentile percentile,
    RuleSet rules,
    List<RuleSuggestion> suggestions,
    List<String> unmatched,
    List<String> warnings) {}
