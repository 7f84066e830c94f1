package dev.ratectl.rules.stats;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import io.lettuce.core.ScoredValue;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Follows the requests that spent quota, over all enforcers of a namespace. Each read returns those
 * that were flushed since the one before. It is for one thread at a time.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class SpentQuotaReader {
  /**
   * Requests that were all decided between two times, by Redis's clock.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public record Batch(Instant from, Instant to, long requests) {}

  /**
   * How much earlier than its request a batch may begin. The enforcer and Redis each round once.
   */
  public static final Duration ROUNDING = SpentQuota.TICK.multipliedBy(2);

  /** Enforcers choose the minute by their own clocks. */
  private static final Duration MAX_CLOCK_SKEW = Duration.ofMinutes(1);

  /** Enforcers of 1.0.0 flush twice a second. */
  private static final Duration FLUSH_DELAY = Duration.ofSeconds(1);

  /** After an outage, enforcers of 1.0.0 flush all that they held back within this time. */
  private static final Duration RECOVERY = Duration.ofSeconds(10);

  private static final Pattern TICK = Pattern.compile("[0-9]{1,15}");

  /**
   * One minute's counts.
   *
   * @param allowed what the rules of all enforcers allowed
   * @param undated the part of that which came from 1.0.0
   */
  private record Minute(Map<String, Long> ticks, long allowed, long undated) {
    static final Minute EMPTY = new Minute(Map.of(), 0, 0);
  }

  private final RedisLink redis;
  private final Keys keys;
  private final InstantSource redisClock;
  private Map<Long, Minute> known = Map.of();
  private @Nullable Instant lastRead;
  private Instant recoveredAt = Instant.MIN;
  private boolean failed;

  public SpentQuotaReader(RedisLink redis, Keys keys, InstantSource redisClock) {
    this.redis = redis;
    this.keys = keys;
    this.redisClock = redisClock;
  }

  /** Returns the new requests. The first read only finds the starting point. */
  public List<Batch> read() {
    Instant started = redisClock.instant();
    Instant previous = lastRead == null ? started : lastRead;
    Map<Long, Minute> minutes = readMinutes(Duration.between(previous, started));
    Instant now = redisClock.instant();
    if (failed) {
      failed = false;
      recoveredAt = now.plus(RECOVERY);
    }
    List<Batch> batches = new ArrayList<>();
    long firstKnown = known.keySet().stream().min(Long::compare).orElse(Long.MAX_VALUE);
    long undated = 0;
    for (Map.Entry<Long, Minute> entry : minutes.entrySet()) {
      if (entry.getKey() < firstKnown) {
        continue;
      }
      Minute before = known.getOrDefault(entry.getKey(), Minute.EMPTY);
      Minute after = entry.getValue();
      addGrowth(before, after, batches);
      // A total that fell means that Redis lost data, so it is only a new starting point.
      if (after.allowed() >= before.allowed()) {
        long highest = Math.max(before.undated(), after.undated());
        undated += highest - before.undated();
        entry.setValue(new Minute(after.ticks(), after.allowed(), highest));
      }
    }
    if (undated > 0 && now.isAfter(recoveredAt)) {
      batches.add(new Batch(previous.minus(FLUSH_DELAY), now, undated));
    }
    known = minutes;
    lastRead = started;
    return batches;
  }

  /** Notes that Redis has failed, so that what 1.0.0 has held back is not taken for a burst. */
  public void noteOutage() {
    failed = true;
  }

  private static void addGrowth(Minute before, Minute after, List<Batch> batches) {
    for (Map.Entry<String, Long> tick : after.ticks().entrySet()) {
      long growth = tick.getValue() - before.ticks().getOrDefault(tick.getKey(), 0L);
      if (growth > 0 && TICK.matcher(tick.getKey()).matches()) {
        Instant from = Instant.ofEpochMilli(Long.parseLong(tick.getKey()));
        batches.add(new Batch(from, from.plus(ROUNDING), growth));
      }
    }
  }

  private Map<Long, Minute> readMinutes(Duration sinceLastRead) {
    Instant now = Instant.now();
    Duration back = Collections.min(List.of(sinceLastRead, SpentQuota.RETENTION));
    long first = TimeResolution.MINUTE.period(now.minus(back).minus(MAX_CLOCK_SKEW));
    long last = TimeResolution.MINUTE.period(now.plus(MAX_CLOCK_SKEW));
    return redis.read(
        session -> {
          Map<Long, CompletableFuture<Minute>> replies = new HashMap<>();
          LongStream.rangeClosed(first, last)
              .forEach(minute -> replies.put(minute, readMinute(session, minute)));
          return CompletableFuture.allOf(replies.values().toArray(CompletableFuture<?>[]::new))
              .thenApply(
                  done -> {
                    Map<Long, Minute> minutes = new HashMap<>();
                    replies.forEach((minute, reply) -> minutes.put(minute, reply.join()));
                    return minutes;
                  });
        });
  }

  /** Reads in the opposite order to a flush, so that one in between cannot look like 1.0.0's. */
  private CompletableFuture<Minute> readMinute(Session session, long minute) {
    return readSet(session, StatisticsSeries.ALLOWED.key(keys, TimeResolution.MINUTE, minute))
        .thenCombine(
            readSet(session, SpentQuota.key(keys, minute)),
            (byRule, ticks) -> {
              long allowed = SpentQuota.underRules(byRule);
              long covered = ticks.getOrDefault(SpentQuota.COVERED, 0L);
              return new Minute(ticks, allowed, Math.max(0, allowed - covered));
            });
  }

  private static CompletableFuture<Map<String, Long>> readSet(Session session, String key) {
    return session
        .commands()
        .zrangeWithScores(key, 0, -1)
        .toCompletableFuture()
        .thenApply(
            members -> {
              Map<String, Long> counts = new HashMap<>();
              for (ScoredValue<String> member : members) {
                counts.put(member.getValue(), (long) member.getScore());
              }
              return counts;
            });
  }
}
