package dev.ratectl.rules.enforce;

import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.stats.Statistics;

/** The components of one namespace that a decision needs. */
public record Stores(
    RedisLink redis, Keys keys, Revisions revisions, Incidents incidents, Statistics statistics) {}
