package dev.ratectl.chain.admin;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.send.Draft;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * What a change would do, computed from the on-chain state.
 *
 * @param before null if the limiter is not initialised yet
 * @param actions the actions that are needed, without those that would change nothing
 * @param buckets the existing buckets of the affected wallets
 * @param drafts the transactions that carry the actions; empty if there is nothing to do
 * @param rent the lamports that new accounts will lock up
 */
public record Plan(
    @Nullable GlobalConfig before,
    GlobalConfig after,
    List<Action> actions,
    Map<Address, ClientBucket> buckets,
    List<Draft> drafts,
    long rent) {
  public Plan {
    actions = List.copyOf(actions);
    buckets = Map.copyOf(buckets);
    drafts = List.copyOf(drafts);
  }

  /**
   * Whether any of the requested actions was found to be unnecessary.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public boolean omitsAnyOf(List<Action> requested) {
    return actions.size() < requested.size();
  }

  /**
   * Returns the part that a node can simulate. Before the limiter is initialised, that is only the
   * first transaction.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public Plan simulatablePart() {
    return before == null
        ? new Plan(null, after, actions, buckets, drafts.subList(0, 1), rent)
        : this;
  }

  /**
   * Estimates the whole plan's fee from that of its {@link #simulatablePart}.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public long feeFromPart(long fee) {
    return before == null ? fee * drafts.size() : fee;
  }

  /**
   * Returns this plan for a change of limits, with all that it leaves alone taken from a later
   * read.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public Plan withOtherValuesFrom(GlobalConfig current, LimitChange change) {
    LimitChange undo = change.backTo(Objects.requireNonNull(before).limits());
    return new Plan(
        current.withLimits(undo.applyTo(current.limits())),
        current.withLimits(change.applyTo(current.limits())),
        actions,
        buckets,
        drafts,
        rent);
  }
}
