package dev.ratectl.rules.enforce;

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
    RedisLink redis, Keys keys, Revisions revisions, Incidents incidents, Statistics statistics) {}
