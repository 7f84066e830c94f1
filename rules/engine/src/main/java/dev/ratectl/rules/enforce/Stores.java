package dev.ratectl.rules.enforce;

import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.blocklist.BlockLists;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.stats.Statistics;
import org.jetbrains.annotations.ApiStatus;

/**
 * The components of one namespace that a decision needs.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public record Stores(
    RedisLink redis,
    Keys keys,
    Revisions revisions,
    Incidents incidents,
    Statistics statistics,
    BlockLists blockLists) {
  /** Creates stores whose block lists are read from Redis alone. */
  public Stores(
      RedisLink redis, Keys keys, Revisions revisions, Incidents incidents, Statistics statistics) {
    this(redis, keys, revisions, incidents, statistics, new BlockLists(redis, keys));
  }

  /** Reads the pause, the single blocks and the block lists. */
  @ApiStatus.Internal
  public ActiveBlocks activeBlocks() {
    return ActiveBlocks.read(incidents, blockLists);
  }

  /** Like {@link #activeBlocks}, but also gives each store what it has lost. */
  @ApiStatus.Internal
  public ActiveBlocks restoreBlocks() {
    return ActiveBlocks.restore(incidents, blockLists);
  }
}
