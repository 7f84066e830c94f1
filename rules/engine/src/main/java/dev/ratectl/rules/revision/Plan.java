package dev.ratectl.rules.revision;

import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.file.RuleFormatVersion;
import dev.ratectl.rules.file.RuleSetWarnings;
import dev.ratectl.rules.model.RuleSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;

/**
 * What a change would do, computed from one read of both stores.
 *
 * @param base MongoDB's newest revision
 * @param diff from the base's rules to the target
 */
public record Plan(Revision base, RuleSet target, RuleSetDiff diff, Drift drift) {
  /** Returns whether applying it creates a revision. If not, it at most republishes the base. */
  public boolean commits() {
    return !diff.isEmpty() || drift.needsNewRevision();
  }

  public boolean changesAnything() {
    return !diff.isEmpty() || drift.kind() != Drift.Kind.NONE;
  }

  /** Returns the number of the revision that is in effect once the plan is applied. */
  public long revision() {
    return commits() ? Math.max(base.number(), drift.published()) + 1 : base.number();
  }

  /**
   * Returns a warning if the change takes rules that older gateways can read to a format that they
   * cannot. A namespace's first revision gets none, because no gateway has rules to lose.
   */
  @ApiStatus.Internal
  public Optional<String> upgradeWarning() {
    return base.number() == 0 && drift.published() == 0
        ? Optional.empty()
        : RuleFormatVersion.upgradeWarning(base.rules(), target);
  }

  /** Returns the warnings that the change brings, with {@link #upgradeWarning} last. */
  @ApiStatus.Internal
  public List<String> warnings() {
    return Stream.concat(
            RuleSetWarnings.introduced(base.rules(), target).stream(), upgradeWarning().stream())
        .toList();
  }
}
