package dev.ratectl.shell.comparison.model;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.replay.LogSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One thing that a rule asks for, and that the chain's single limit cannot express. The components
 * are JSON fields.
 *
 * @param value what the rule file says, or empty if the feature has no value
 */
public record ChainGap(Feature feature, String value) {

  /** The constants are the values of the JSON field {@code feature}. */
  public enum Feature {
    ENDPOINT("endpoint", "The program sees no paths, so one limit covers every request."),
    HOST("host", "The program sees no host names."),
    METHODS("methods", "The program sees no HTTP methods."),
    PLAN("plan", "Every wallet has the same limit."),
    LAYER("layer", "A request spends from one bucket, and not from one in each layer."),
    TARGET("target", "The program counts only by wallet, which here stands for an address."),
    ALGORITHM("algorithm", "The whole program uses either a fixed window or a token bucket."),
    LIMIT("limit", "The program has one limit, and this is a different one."),
    ALSO("also", "A bucket has one window."),
    EXEMPT("exempt", "The program counts every request."),
    SHADOW("shadow", "The program cannot count a limit without enforcing it."),
    ALLOW("allow", "No wallet can be freed from the limit."),
    DENY("deny", "The admin can block wallets one by one, but not addresses or networks.");

    private final String key;
    private final String reason;

    Feature(String key, String reason) {
      this.key = key;
      this.reason = reason;
    }

    /** The feature's key in a rule file. */
    public String key() {
      return key;
    }

    /** Why the chain cannot express it. */
    public String reason() {
      return reason;
    }
  }

  static List<ChainGap> of(Rule rule, ComparedLimit chain) {
    List<ChainGap> gaps = new ArrayList<>();
    if (rule.exempt()) {
      gaps.add(new ChainGap(Feature.EXEMPT, ""));
    }
    if (!coversEveryPath(rule)) {
      gaps.add(new ChainGap(Feature.ENDPOINT, String.valueOf(rule.endpoint())));
    }
    if (rule.host() != null) {
      gaps.add(new ChainGap(Feature.HOST, rule.host().toString()));
    }
    if (!rule.methods().isEmpty()) {
      gaps.add(new ChainGap(Feature.METHODS, String.join(" ", rule.methods())));
    }
    if (rule.plan() != null) {
      gaps.add(new ChainGap(Feature.PLAN, rule.plan()));
    }
    if (rule.layer() != null) {
      gaps.add(new ChainGap(Feature.LAYER, rule.layer()));
    }
    if (rule.target() != Target.IP && !(rule.exempt() && rule.target() == Target.ALL)) {
      gaps.add(new ChainGap(Feature.TARGET, rule.targetText()));
    }
    if (!rule.exempt()) {
      gaps.addAll(of(rule.quota(), chain));
    }
    if (rule.shadow()) {
      gaps.add(new ChainGap(Feature.SHADOW, ""));
    }
    return gaps;
  }

  static boolean coversEveryPath(Rule rule) {
    PathPattern endpoint = rule.endpoint();
    return endpoint == null || endpoint.segments().equals(List.of(PathPattern.REST));
  }

  /** Returns the gaps of the fallback or of an address list, which have reserved names. */
  static List<ChainGap> ofReserved(
      String name, RuleSet rules, LogSummary log, ComparedLimit chain) {
    return switch (name) {
      case Rule.ALLOW_LIST -> List.of(new ChainGap(Feature.ALLOW, ""));
      case Rule.DENY_LIST -> List.of(new ChainGap(Feature.DENY, ""));
      default -> ofFallback(rules.fallback(), log, chain);
    };
  }

  /** The fallback counts by user where a request has one, and otherwise by address. */
  private static List<ChainGap> ofFallback(Quota quota, LogSummary log, ComparedLimit chain) {
    List<ChainGap> gaps = new ArrayList<>();
    if (log.files().stream().anyMatch(file -> file.fields().user())) {
      gaps.add(new ChainGap(Feature.TARGET, Target.USER.toString()));
    }
    gaps.addAll(of(quota, chain));
    return gaps;
  }

  private static List<ChainGap> of(Quota quota, ComparedLimit chain) {
    List<ChainGap> gaps = new ArrayList<>();
    Algorithm algorithm = quota.algorithm();
    if (algorithm != chain.solana().algorithm()) {
      gaps.add(new ChainGap(Feature.ALGORITHM, algorithm.toString()));
    }
    if (!quota.limit().equals(chain.quota(chain.solana()).limit())) {
      gaps.add(new ChainGap(Feature.LIMIT, quota.limit().toString()));
    }
    if (!quota.also().isEmpty()) {
      String limits = quota.also().stream().map(Limit::toString).collect(Collectors.joining("; "));
      gaps.add(new ChainGap(Feature.ALSO, limits));
    }
    return gaps;
  }
}
