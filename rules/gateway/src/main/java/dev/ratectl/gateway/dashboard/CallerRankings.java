package dev.ratectl.gateway.dashboard;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.stats.TopCallers.Grouping;
import dev.ratectl.rules.text.Durations;
import java.time.Duration;
import java.util.List;

/** The busiest callers of each range. All open pages share one read of Redis for each ranking. */
final class CallerRankings {
  static final List<String> RANGES = List.of("5m", "15m", "1h", "24h", "7d");
  static final String DEFAULT_RANGE = "5m";

  private static final int MAX_CALLERS = 10_000;

  private record Key(Duration since, Grouping grouping) {
    Duration lifetime() {
      return Duration.ofSeconds(since.toHours() < 1 ? 2 : 30);
    }
  }

  private final LoadingCache<Key, TopCallers> cache;

  CallerRankings(Statistics statistics) {
    cache =
        Caffeine.newBuilder()
            .expireAfter(Expiry.<Key, TopCallers>creating((key, ranking) -> key.lifetime()))
            .build(key -> statistics.topCallers(key.since(), key.grouping(), MAX_CALLERS));
  }

  TopCallers get(String range, Grouping grouping) {
    return cache.get(new Key(Durations.parse(range), grouping));
  }

  /** Returns the most requests that a caller can have sent without being in the ranking. */
  static long maxUnlisted(TopCallers ranking) {
    List<TopCallers.Entry> listed = ranking.callers();
    long cutOff = listed.size() < MAX_CALLERS ? 0 : listed.get(listed.size() - 1).requests();
    return cutOff + ranking.maxUndercount();
  }
}
