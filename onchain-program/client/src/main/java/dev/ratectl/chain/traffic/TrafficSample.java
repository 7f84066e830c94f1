package dev.ratectl.chain.traffic;

import dev.ratectl.chain.keys.Address;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The requests of a period, or of its newest part.
 *
 * @param requests newest first, with no gaps
 * @param reachedBack every request after this time is included. If the sample is complete, it is
 *     the start of the period
 * @param shortfall a sentence that says why the reading stopped early, or null if it did not
 * @param seesInnerCalls false if the node does not record CPI, so that requests may be missing
 */
public record TrafficSample(
    List<AllowedRequest> requests,
    Instant reachedBack,
    @Nullable String shortfall,
    boolean seesInnerCalls) {
  /** How many requests one wallet made. */
  public record WalletCount(Address wallet, long requests) {}

  public TrafficSample {
    requests = List.copyOf(requests);
  }

  /** Whether it covers the whole period, as far as the node keeps transactions. */
  public boolean isComplete() {
    return shortfall == null;
  }

  /** Returns every wallet, busiest first. */
  public List<WalletCount> busiest() {
    Map<Address, Long> counts = new HashMap<>();
    requests.forEach(request -> counts.merge(request.wallet(), 1L, Long::sum));
    return counts.entrySet().stream()
        .map(entry -> new WalletCount(entry.getKey(), entry.getValue()))
        .sorted(
            Comparator.comparingLong(WalletCount::requests)
                .reversed()
                .thenComparing(count -> count.wallet().toString()))
        .toList();
  }
}
