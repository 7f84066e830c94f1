package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.suggest.LimitSuggestion;
import dev.ratectl.rules.suggest.RuleSuggestion;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One rule in the JSON of {@code rules suggest}. The fields of its main limit stand beside its
 * name, as they do in a rule file.
 *
 * @param present null for a proposed rule
 * @param burst null unless the algorithm is a token bucket
 */
record RulesSuggestEntry(
    String rule,
    long limit,
    long windowSeconds,
    @Nullable Long burst,
    @Nullable Long present,
    LimitSuggestion.Basis basis,
    long p50,
    long p99,
    long max,
    List<AlsoLimit> also,
    Algorithm algorithm,
    @Nullable String endpoint,
    List<String> methods,
    boolean shadow,
    long callers,
    long requests,
    boolean tooFewCallers,
    RuleSuggestion.Denials wouldDeny) {

  record AlsoLimit(
      long limit,
      long windowSeconds,
      @Nullable Long burst,
      long present,
      LimitSuggestion.Basis basis,
      long p50,
      long p99,
      long max) {
    static AlsoLimit of(LimitSuggestion limit, Algorithm algorithm) {
      return new AlsoLimit(
          limit.suggested().count(),
          limit.suggested().window().seconds(),
          burstOf(limit, algorithm),
          limit.present().count(),
          limit.basis(),
          limit.p50(),
          limit.p99(),
          limit.max());
    }
  }

  /** Describes a suggestion for a rule, which is null for the fallback. */
  static RulesSuggestEntry of(RuleSuggestion suggestion, @Nullable Rule rule, boolean proposed) {
    LimitSuggestion main = suggestion.mainLimit();
    Algorithm algorithm = suggestion.rule().quota().algorithm();
    return new RulesSuggestEntry(
        suggestion.rule().name(),
        main.suggested().count(),
        main.suggested().window().seconds(),
        burstOf(main, algorithm),
        proposed ? null : main.present().count(),
        main.basis(),
        main.p50(),
        main.p99(),
        main.max(),
        suggestion.limits().stream().skip(1).map(also -> AlsoLimit.of(also, algorithm)).toList(),
        algorithm,
        rule == null || rule.endpoint() == null ? null : rule.endpoint().toString(),
        rule == null ? List.of() : rule.methods(),
        suggestion.rule().shadow(),
        suggestion.callers(),
        suggestion.requests(),
        suggestion.tooFewCallers(),
        suggestion.wouldDeny());
  }

  private static @Nullable Long burstOf(LimitSuggestion limit, Algorithm algorithm) {
    return algorithm == Algorithm.TOKEN_BUCKET ? limit.suggested().capacity() : null;
  }
}
