package dev.ratectl.rules.suggest;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.replay.LogRequest;
import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.rules.replay.UnmatchableRules;
import dev.ratectl.rules.suggest.LimitSuggestion.Basis;
import dev.ratectl.rules.suggest.RulePeaks.CallerMeters;
import dev.ratectl.rules.suggest.RuleSuggestion.Denials;
import dev.ratectl.rules.text.PluralNouns;
import dev.ratectl.rules.text.QuotedText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * Suggests the limits of a rule set in three passes. The first matches each logged request to its
 * rules, the second finds each caller's peaks, and the third replays under the suggested limits.
 */
public final class LimitSuggester {
  private static final int MAX_RULES_IN_WARNING = 10;

  private final RuleSet set;
  private final List<CountingRule> rules;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Percentile percentile;
  private final LimitPolicy policy;
  private final long maxBytes;

  LimitSuggester(RuleSet set, Percentile percentile, LimitPolicy policy, long maxBytes) {
    this.set = set;
    this.rules = CountingRule.allOf(set);
    this.percentile = percentile;
    this.policy = policy;
    this.maxBytes = maxBytes;
    rules.forEach(rule -> positions.put(rule.name(), positions.size()));
  }

  /**
   * Reads the log to its end.
   *
   * @param top how many denied callers to name for each rule
   * @param progress periodically receives the number of bytes read so far
   */
  public static SuggestionResult run(
      AccessLog log, RuleSet rules, Percentile percentile, int top, LongConsumer progress) {
    return new LimitSuggester(rules, percentile, LimitPolicy.PERCENTILE, heapForOnePass())
        .read(log, top, progress);
  }

  /** The other half is for the program itself and for the garbage collector. */
  static long heapForOnePass() {
    return Runtime.getRuntime().maxMemory() / 2;
  }

  SuggestionResult read(AccessLog log, int top, LongConsumer progress) {
    boolean layered = set.rules().stream().anyMatch(rule -> rule.layer() != null);
    try (RecordSpool<RuleHit> hits = RuleHit.newSpool();
        RecordSpool<RuleHit> denied = RuleHit.newSpool();
        DenialCandidates candidates = new DenialCandidates(layered)) {
      RuleMatcher matcher = new RuleMatcher(set);
      log.keepHeadersFor(set);
      LogSummary summary = log.read(logged -> addHits(matcher, logged, hits), progress);
      List<RulePeaks> peaks = measurePeaks(hits, candidates);
      List<List<LimitSuggestion>> limits =
          peaks.stream().map(rule -> rule.suggest(percentile, policy)).toList();
      RuleSet suggested = withLimits(limits);
      boolean exact = replay(CountingRule.allOf(suggested), hits, candidates, denied);
      List<Denials> denials = DenialRanking.byRule(denied, rules.size(), top, maxBytes);

      List<RuleSuggestion> suggestions = new ArrayList<>();
      List<String> unmatched = new ArrayList<>();
      List<String> warnings = new ArrayList<>(summary.warnings());
      warnings.addAll(UnmatchableRules.warnings(set, summary));
      for (int i = 0; i < rules.size(); i++) {
        if (limits.get(i).isEmpty()) {
          unmatched.add(rules.get(i).name());
        } else {
          suggestions.add(suggestion(rules.get(i), peaks.get(i), limits.get(i), denials.get(i)));
          warnings.addAll(peaks.get(i).warnings(limits.get(i), denials.get(i).callers()));
        }
      }
      warnOfTooFewCallers(suggestions, warnings);
      if (percentile.value().compareTo(BigDecimal.ONE) < 0) {
        warnings.add(
            percentile + " spares under 1% of the callers. A percentile is out of 100, as in 99.");
      }
      if (!exact) {
        warnings.add(
            "more callers were active at once than the heap has room for, so denials may be"
                + " undercounted. The peaks and the limits are not affected. Increase the heap,"
                + " for example with JAVA_OPTS=-Xmx2g.");
      }
      return new SuggestionResult(summary, percentile, suggested, suggestions, unmatched, warnings);
    }
  }

  private void addHits(RuleMatcher matcher, LogRequest logged, RecordSpool<RuleHit> hits) {
    if (matcher.match(logged.request()) instanceof Match.Limited match) {
      List<Charge> charges = new ArrayList<>(match.shadows());
      charges.addAll(match.enforced());
      for (int i = 0; i < charges.size(); i++) {
        Charge charge = charges.get(i);
        CounterId counter = new CounterId(position(charge.rule()), charge.caller());
        hits.add(new RuleHit(logged.millis(), counter, i == charges.size() - 1));
      }
    }
  }

  private List<RulePeaks> measurePeaks(RecordSpool<RuleHit> hits, DenialCandidates candidates) {
    List<RulePeaks> peaks = rules.stream().map(RulePeaks::new).toList();
    new HitGrouper<>(
            maxBytes,
            rule -> new CallerMeters(rules.get(rule).quota()),
            (counter, meters) -> {
              peaks.get(counter.rule()).add(meters);
              candidates.add(counter, meters);
            })
        .group(hits);
    return peaks;
  }

  private boolean replay(
      List<CountingRule> suggested,
      RecordSpool<RuleHit> hits,
      DenialCandidates candidates,
      RecordSpool<RuleHit> denied) {
    long forCandidates = maxBytes / 3;
    return DenialReplay.run(
        suggested,
        hits,
        candidates.under(suggested, forCandidates),
        denied,
        maxBytes - forCandidates);
  }

  private RuleSet withLimits(List<List<LimitSuggestion>> limits) {
    List<Rule> changed = new ArrayList<>();
    for (Rule rule : set.rules()) {
      Integer position = positions.get(rule.name());
      changed.add(position == null ? rule : withLimits(rule, limits.get(position)));
    }
    return set.withRules(changed)
        .withFallback(withLimits(set.fallback(), limits.get(position(Rule.FALLBACK))));
  }

  private static Rule withLimits(Rule rule, List<LimitSuggestion> suggestions) {
    return new Rule(
        rule.name(),
        rule.target(),
        rule.endpoint(),
        rule.methods(),
        rule.plan(),
        withLimits(rule.quota(), suggestions),
        rule.active(),
        rule.shadow(),
        rule.targetName(),
        rule.host(),
        rule.layer(),
        rule.exempt());
  }

  private static Quota withLimits(Quota quota, List<LimitSuggestion> suggestions) {
    if (suggestions.isEmpty()) {
      return quota;
    }
    List<Limit> limits = suggestions.stream().map(LimitSuggestion::suggested).toList();
    return new Quota(
        quota.algorithm(), limits.get(0), limits.subList(1, limits.size()), quota.onFailure());
  }

  private RuleSuggestion suggestion(
      CountingRule rule, RulePeaks peaks, List<LimitSuggestion> limits, Denials denials) {
    boolean tooFewCallers =
        !rule.shared()
            && limits.get(0).basis() != Basis.HEADROOM
            && peaks.callers() < percentile.callersNeeded();
    return new RuleSuggestion(
        rule, peaks.callers(), peaks.requests(), limits, tooFewCallers, denials);
  }

  private void warnOfTooFewCallers(List<RuleSuggestion> suggestions, List<String> warnings) {
    List<RuleSuggestion> few = suggestions.stream().filter(RuleSuggestion::tooFewCallers).toList();
    if (few.isEmpty()) {
      return;
    }
    String named =
        few.stream()
            .limit(MAX_RULES_IN_WARNING)
            .map(each -> QuotedText.of(each.rule().name()) + " has " + each.callers())
            .collect(joining(", "));
    int unnamed = few.size() - MAX_RULES_IN_WARNING;
    warnings.add(
        ("too few callers for %s to mean much: it needs %s, but %s%s. One unusual caller, or an"
                + " attacker, can set such a limit. Give a longer log.")
            .formatted(
                percentile,
                percentile.callersNeeded(),
                named,
                unnamed > 0 ? ", and so on for " + PluralNouns.count(unnamed, "more rule") : ""));
  }

  private int position(String rule) {
    return requireNonNull(positions.get(rule));
  }
}
