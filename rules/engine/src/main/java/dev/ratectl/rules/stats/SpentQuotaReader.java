package dev.ratectl.rules.stats;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
   * @param dated false for the counts of 1.0.0, whose times only say when they were flushed
   * @hidden
   */
  @ApiStatus.Internal
  public record Batch(Instant from, Instant to, long requests, boolean dated) {}

  /**
   * How much earlier than its request a batch may begin. The enforcer and Redis each round once.
   */
  public static final Duration ROUNDING = SpentQuota.TICK.multipliedBy(2);

  /** Enforcers of 1.0.0 choose the minute by their own clocks. */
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

  private final PeriodReader reader;
  private final InstantSource redisClock;
  private Map<Long, Minute> known = Map.of();
  private @Nullable Instant lastRead;
  private Instant recoveredAt = Instant.MIN;
  private boolean failed;

  public SpentQuotaReader(RedisLink redis, Keys keys, InstantSource redisClock) {
    reader = new PeriodReader(redis, keys);
    this.redisClock = redisClock;
  }

  /** Returns the new requests. The first read only finds the starting point. */
  public List<Batch> read() {
    Instant started = redisClock.instant();
    Instant previous = lastRead == null ? started : lastRead;
    Map<Long, Minute> minutes = readMinutes(previous, started);
    Instant now = redisClock.instant();
    if (failed) {
      failed = false;
      recoveredAt = now.plus(RECOVERY);
    }
    List<Batch> batches = new ArrayList<>();
    long firstKnown = known.keySet().stream().min(Long::compare).orElse(Long.MAX_VALUE);
    long currentMinute = TimeResolution.MINUTE.period(started);
    long undated = 0;
    for (Map.Entry<Long, Minute> entry : minutes.entrySet()) {
      long minute = entry.getKey();
      // Counts in a minute that is new and still ahead were written over time, by a fast clock.
      if (minute < firstKnown || (minute > currentMinute && !known.containsKey(minute))) {
        continue;
      }
      Minute before = known.getOrDefault(minute, Minute.EMPTY);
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
      batches.add(new Batch(previous.minus(FLUSH_DELAY), now, undated, false));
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
        batches.add(new Batch(from, from.plus(ROUNDING), growth, true));
      }
    }
  }

  private Map<Long, Minute> readMinutes(Instant previous, Instant now) {
    Instant from = Collections.max(List.of(previous, now.minus(SpentQuota.RETENTION)));
    List<Long> periods =
        LongStream.rangeClosed(
                TimeResolution.MINUTE.period(
                    Collections.min(List.of(from, now)).minus(MAX_CLOCK_SKEW)),
                TimeResolution.MINUTE.period(now.plus(MAX_CLOCK_SKEW)))
            .boxed()
            .toList();
    // The order is the opposite of a flush's, so that one in between cannot look like 1.0.0's.
    var allowed = reader.readSets(StatisticsSeries.ALLOWED, TimeResolution.MINUTE, periods);
    var dated = reader.readSets(StatisticsSeries.DATED, TimeResolution.MINUTE, periods);
    var ticks =
        reader.readInBatches(
            periods,
            (session, minute) ->
                PeriodReader.readSet(session, SpentQuota.key(reader.keys(), minute)));
    Map<Long, Minute> minutes = new HashMap<>();
    for (int i = 0; i < periods.size(); i++) {
      long total = SpentQuota.underRules(allowed.get(i));
      long undated = Math.max(0, total - dated.get(i).getOrDefault(SpentQuota.DATED_MEMBER, 0L));
      minutes.put(periods.get(i), new Minute(ticks.get(i), total, undated));
    }
    return minutes;
  }
}
