package dev.ratectl.rules.stats;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.redis.Keys;

/**
 * The kinds of count. Each period of a series is one sorted set, which keeps its largest counts.
 */
enum StatisticsSeries {
  IP("ip", 1_000),
  USER("user", 1_000),
  /** The denials by a header's or a claim's own counter. Version 1.0.0 reads neither. */
  HEADER("header", 1_000),
  CLAIM("claim", 1_000),
  ALLOWED("allowed", RuleSet.MAX_RULES + 10),
  DENIED("denied", RuleSet.MAX_RULES + 10),
  /**
   * The allowed requests that passed a rule, and are in {@link #ALLOWED} under another layer's.
   * They are kept apart because 1.0.0 takes the sum of that series for the total.
   */
  LAYERED("layered", RuleSet.MAX_RULES + 10),
  /** The requests whose callers are counted too, as one member. Version 1.0.0 adds none. */
  COVERED("covered", 10),
  /**
   * The allowed requests that {@link SpentQuota} has dealt with, as one member. 1.0.0 adds none.
   */
  DATED("dated", 10);

  private final String name;
  private final int maxMembers;

  StatisticsSeries(String name, int maxMembers) {
    this.name = name;
    this.maxMembers = maxMembers;
  }

  int maxMembers() {
    return maxMembers;
  }

  String key(Keys keys, TimeResolution resolution, long period) {
    return keys.statistics(name, resolution.step(), period);
  }

  /** A string with the heavy hitters among the counts that the period's sorted set has dropped. */
  String overflowKey(Keys keys, TimeResolution resolution, long period) {
    return keys.statistics(name + "-overflow", resolution.step(), period);
  }
}
