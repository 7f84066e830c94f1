package dev.ratectl.rules.redis;

import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The clock of the Redis server that holds a key, which every process of a namespace shares.
 * Reading it does no I/O: it runs on from the last measurement by the monotonic timer, even while
 * Redis is unreachable. Before the first measurement it is this machine's clock, plus any offset
 * that was saved.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RedisClock implements InstantSource {
  private static final long REFRESH_INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

  private record Measurement(Instant time, long nanoTime) {
    long ageNanos() {
      return System.nanoTime() - nanoTime;
    }
  }

  private final RedisLink redis;
  private final String key;
  private volatile @Nullable Measurement last;
  private volatile Duration assumedOffset = Duration.ZERO;

  public RedisClock(RedisLink redis, String key) {
    this.redis = redis;
    this.key = key;
  }

  /** It lags Redis by the time that a reply takes to arrive, so nothing ends early by it. */
  @Override
  public Instant instant() {
    Measurement known = last;
    return known == null
        ? Instant.now().plus(assumedOffset)
        : known.time().plusNanos(known.ageNanos());
  }

  /** Sets how far Redis is taken to be ahead of this machine, until the first measurement. */
  public void assumeOffset(Duration offset) {
    assumedOffset = offset;
  }

  public boolean isMeasured() {
    return last != null;
  }

  /** Asks Redis for the time, and returns how far this machine's clock is ahead of it. */
  public Duration measureSkew() {
    // A bare TIME has no key, so a cluster could send it to any node.
    LuaScript script = new LuaScript("return redis.call('TIME')");
    last =
        redis.read(
            session -> script.run(session, List.of(key), List.of()).thenApply(RedisClock::parse));
    return Duration.between(instant(), Instant.now());
  }

  /** Measures again, unless the last measurement is less than a second old. */
  public void refresh() {
    Measurement known = last;
    if (known != null && known.ageNanos() < REFRESH_INTERVAL_NANOS) {
      return;
    }
    try {
      var unused = measureSkew();
    } catch (RulesException e) {
      // A user who may not run scripts can still read a pause, and `doctor` reports the refusal.
      if (!e.code().equals("refused")) {
        throw e;
      }
    }
  }

  private static Measurement parse(List<Object> reply) {
    long arrived = System.nanoTime();
    long seconds = Long.parseLong(reply.get(0).toString());
    long micros = Long.parseLong(reply.get(1).toString());
    return new Measurement(Instant.ofEpochSecond(seconds, micros * 1_000), arrived);
  }
}
