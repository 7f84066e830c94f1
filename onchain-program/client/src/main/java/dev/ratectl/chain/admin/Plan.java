package dev.ratectl.chain.admin;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.send.Draft;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a change would do, worked out from the state on chain.
 *
 * @param before null when the limiter is not initialised yet
 * @param actions those that are needed, without any whose result is so already
 * @param buckets those of the wallets concerned that have one
 * @param drafts the transactions that carry the actions; none when there is nothing to do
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
}
