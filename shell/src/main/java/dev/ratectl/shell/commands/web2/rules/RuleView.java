package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.Target;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A counting rule in JSON results, with every default filled in. The fallback has no target.
 *
 * @param targetName the header or claim that the rule counts by
 */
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
    boolean shadow,
    @Nullable String targetName,
    @Nullable String host,
    @Nullable String layer) {
  record AdditionalLimit(long limit, long windowSeconds, long burst) {}

  /**
   * An exempt rule. It has a shape of its own, because scripts rely on a number in every rule's
   * limit.
   *
   * @param target null unless the rule is only for requests that have a user or a claim
   */
  record Exemption(
      String name,
      @Nullable Target target,
      @Nullable String targetName,
      @Nullable String host,
      @Nullable String endpoint,
      List<String> methods,
      @Nullable String plan,
      boolean active,
      boolean shadow) {
    static Exemption of(Rule rule) {
      return new Exemption(
          rule.name(),
          needsIdentity(rule) ? rule.target() : null,
          rule.targetName(),
          Objects.toString(rule.host(), null),
          Objects.toString(rule.endpoint(), null),
          rule.methods(),
          rule.plan(),
          rule.active(),
          rule.shadow());
    }
  }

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
        rule != null && rule.shadow(),
        rule == null ? null : rule.targetName(),
        rule == null ? null : Objects.toString(rule.host(), null),
        rule == null ? null : rule.layer());
  }

  /** For example {@code POST /login, host shop.example, plan pro}. */
  static String describeMatchedRequests(Rule rule) {
    String methods = rule.methods().isEmpty() ? "" : String.join(",", rule.methods()) + " ";
    String path = rule.endpoint() == null ? "any path" : rule.endpoint().toString();
    return methods
        + path
        + (rule.host() == null ? "" : ", host " + rule.host())
        + (rule.plan() == null ? "" : ", plan " + rule.plan())
        + (rule.exempt() && needsIdentity(rule) ? ", with a " + rule.targetText() : "");
  }

  private static boolean needsIdentity(Rule rule) {
    return rule.target() == Target.USER || rule.target() == Target.CLAIM;
  }

  /** For example {@code 5 per 1m; 50 per 1d}. */
  static String describeLimits(Quota quota) {
    return String.join("; ", quota.limits().stream().map(Limit::toString).toList());
  }
}
