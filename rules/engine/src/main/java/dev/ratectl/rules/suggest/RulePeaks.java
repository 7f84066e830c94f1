package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.suggest.LimitPolicy.Choice;
import dev.ratectl.rules.suggest.LimitSuggestion.Basis;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.List;

/** The peaks of all callers under each limit of one rule, and the limits that follow from them. */
final class RulePeaks {
  /** One caller's meters, one for each limit of the rule. */
  static final class CallerMeters implements HitGrouper.Group {
    private final PeakMeter[] meters;
    private long requests;

    CallerMeters(Quota quota) {
      meters =
          quota.limits().stream()
              .map(limit -> PeakMeter.of(quota.algorithm(), limit.window()))
              .toArray(PeakMeter[]::new);
    }

    List<PeakMeter> meters() {
      return List.of(meters);
    }

    long requests() {
      return requests;
    }

    @Override
    public void add(long millis) {
      requests++;
      for (PeakMeter meter : meters) {
        meter.add(millis);
      }
    }

    @Override
    public long bytes() {
      long bytes = 56;
      for (PeakMeter meter : meters) {
        bytes += meter.bytes();
      }
      return bytes;
    }
  }

  private final CountingRule rule;
  private final List<PeakDistribution> peaksByLimit;
  private long requests;

  RulePeaks(CountingRule rule) {
    this.rule = rule;
    peaksByLimit = rule.quota().limits().stream().map(limit -> new PeakDistribution()).toList();
  }

  void add(CallerMeters caller) {
    requests += caller.requests;
    for (int i = 0; i < caller.meters.length; i++) {
      peaksByLimit.get(i).add(caller.meters[i].peak());
    }
  }

  long requests() {
    return requests;
  }

  long callers() {
    return peaksByLimit.get(0).callers();
  }

  /** Returns a suggestion for each limit, or none if the rule counted no request. */
  List<LimitSuggestion> suggest(Percentile percentile, LimitPolicy policy) {
    List<LimitSuggestion> suggestions = new ArrayList<>();
    for (int i = 0; requests > 0 && i < peaksByLimit.size(); i++) {
      Limit present = rule.quota().limits().get(i);
      PeakDistribution peaks = peaksByLimit.get(i);
      long atPercentile = peaks.at(percentile);
      Choice choice = policy.choose(rule, atPercentile, peaks.max());
      long count = Math.min(choice.count(), highestValidCount(present));
      long capacity = present.capacity() == present.count() ? count : present.capacity();
      suggestions.add(
          new LimitSuggestion(
              present,
              new Limit(count, present.window(), capacity),
              count < choice.count() ? Basis.MAXIMUM : choice.basis(),
              atPercentile,
              peaks.at(Percentile.P50),
              peaks.at(Percentile.P99),
              peaks.max()));
    }
    return suggestions;
  }

  /** Says where the suggested limits do not do what their percentile promises. */
  List<String> warnings(List<LimitSuggestion> suggestions, long deniedCallers) {
    List<String> warnings = new ArrayList<>();
    String name = QuotedText.of(rule.name());
    long callersAboveLimit = 0;
    for (int i = 0; i < suggestions.size(); i++) {
      LimitSuggestion limit = suggestions.get(i);
      callersAboveLimit += peaksByLimit.get(i).callersAbove(limit.suggested().count());
      if (limit.basis() == Basis.MAXIMUM) {
        warnings.add(
            "%s needs %s per %s, but a rule file allows at most %s, so that is suggested. %s"
                .formatted(
                    name,
                    limit.atPercentile(),
                    limit.present().window(),
                    limit.suggested().count(),
                    isSliding() ? "Use fixed_window or token_bucket." : "Use a shorter window."));
      }
    }
    if (rule.quota().algorithm() == Algorithm.TOKEN_BUCKET && deniedCallers > callersAboveLimit) {
      warnings.add(
          name
              + " would deny callers whose peak is within its limit, because they use up its burst."
              + " Raise the burst, or remove it. A log in whole seconds exaggerates bursts.");
    }
    if (rule.shared() && callersAboveLimit == 0) {
      warnings.add(
          name
              + " is shared by all callers, so its suggested limit is the log's peak, with no room"
              + " for growth. Set it to what your servers can take.");
    }
    return warnings;
  }

  private long highestValidCount(Limit limit) {
    long exactlyCountable = Limit.maxCount(limit.window());
    return isSliding() ? Math.min(exactlyCountable, Quota.MAX_SLIDING_LIMIT) : exactlyCountable;
  }

  private boolean isSliding() {
    return rule.quota().algorithm() == Algorithm.SLIDING_WINDOW;
  }
}
