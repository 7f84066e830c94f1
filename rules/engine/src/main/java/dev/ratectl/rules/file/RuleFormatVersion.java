package dev.ratectl.rules.file;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * The format version of rule files and of stored rule sets. A set is written in the oldest version
 * that can express it, so that older gateways read it for as long as they can enforce it.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RuleFormatVersion {
  /** The only version that ratectl 1.0.0 reads. */
  private static final long FIRST = 1;

  /** Adds layers, exemptions, hosts, three targets, and a star inside a segment. */
  static final long NEWEST = 2;

  private RuleFormatVersion() {}

  static long of(RuleSet set) {
    return set.rules().stream().allMatch(RuleFormatVersion::fitsFirst) ? FIRST : NEWEST;
  }

  /**
   * Returns a warning if gateways of 1.0.0 can read the rules before a change, but not after it.
   */
  public static Optional<String> upgradeWarning(RuleSet before, RuleSet after) {
    if (of(before) != FIRST) {
      return Optional.empty();
    }
    return after.rules().stream()
        .filter(rule -> !fitsFirst(rule))
        .findFirst()
        .map(
            rule ->
                ("Rule %s needs version 2 of the rule format, which ratectl 1.0.0 cannot load. A"
                        + " gateway or starter of 1.0.0 keeps its last rules, and after a restart"
                        + " limits everyone to 5 requests a minute. If you still run one, upgrade it, or"
                        + " go back with `rules rollback`.")
                    .formatted(QuotedText.of(rule.name())));
  }

  private static boolean fitsFirst(Rule rule) {
    PathPattern endpoint = rule.endpoint();
    return (rule.target() == Target.IP || rule.target() == Target.USER)
        && rule.layer() == null
        && rule.host() == null
        && !rule.exempt()
        && (endpoint == null
            || endpoint.segments().stream().noneMatch(PathPattern::isPartialWildcard));
  }
}
