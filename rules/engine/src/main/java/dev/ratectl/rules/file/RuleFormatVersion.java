package dev.ratectl.rules.file;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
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
  public static final long FIRST = 1;

  /** Adds layers, exemptions, hosts, three targets, and a star inside a segment. */
  public static final long NEWEST = 2;

  private RuleFormatVersion() {}

  public static long of(RuleSet set) {
    return set.rules().stream().allMatch(RuleFormatVersion::fitsFirst) ? FIRST : NEWEST;
  }

  static boolean fitsFirst(Rule rule) {
    PathPattern endpoint = rule.endpoint();
    return (rule.target() == Target.IP || rule.target() == Target.USER)
        && rule.layer() == null
        && rule.host() == null
        && !rule.exempt()
        && (endpoint == null
            || endpoint.segments().stream().noneMatch(PathPattern::isPartialWildcard));
  }
}
