package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.Target;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rule in JSON results, with every default filled in. The fallback has no target. */
record RuleView(
    String name,
    @Nullable Target target,
    @Nullable String endpoint,
    List<String> methods,
    @Nullable String plan,
    long limit,
    long windowSeconds,
    Algorithm algorithm,
    long burst,
    List<AdditionalLimit> also,
    OnFailure onFailure,
    boolean active,
    boolean shadow) {
  record AdditionalLimit(long limit, long windowSeconds, long burst) {}

  static RuleView of(Rule rule) {
    return of(rule.name(), rule, rule.quota());
  }

  static RuleView ofFallback(Quota quota) {
    return of(Rule.FALLBACK, null, quota);
  }

  private static RuleView of(String name, @Nullable Rule rule, Quota quota) {
    return new RuleView(
        name,
        rule == null ? null : rule.target(),
        rule == null || rule.endpoint() == null ? null : rule.endpoint().toString(),
        rule == null ? List.of() : rule.methods(),
        rule == null ? null : rule.plan(),
        quota.limit().count(),
        quota.limit().window().seconds(),
        quota.algorithm(),
        quota.limit().capacity(),
        quota.also().stream()
            .map(
                also -> new AdditionalLimit(also.count(), also.window().seconds(), also.capacity()))
            .toList(),
        quota.onFailure(),
        rule == null || rule.active(),
        rule != null && rule.shadow());
  }

  /** For example {@code POST /login, plan pro}. */
  static String describeMatchedRequests(Rule rule) {
    String methods = rule.methods().isEmpty() ? "" : String.join(",", rule.methods()) + " ";
    String path = rule.endpoint() == null ? "any path" : rule.endpoint().toString();
    return methods + path + (rule.plan() == null ? "" : ", plan " + rule.plan());
  }

  /** For example {@code 5 per 1m; 50 per 1d}. */
  static String describeLimits(Quota quota) {
    return String.join("; ", quota.limits().stream().map(Limit::toString).toList());
  }
}
