package dev.ratectl.rules.stats;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jetbrains.annotations.ApiStatus;

/**
 * Buffers one process's counts until they are flushed to Redis. Counting does no I/O.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Tally {
  /** The most callers of one kind that are tracked between two flushes. */
  private static final int MAX_CALLERS = 20_000;

  private static final int MAX_CALLER_ID_LENGTH = 256;
  private static final LuaScript ADD_SCRIPT = LuaScript.load(Tally.class, "add.lua");

  private final RedisLink redis;
  private final Keys keys;
  private final InstantSource clock;
  private final Map<String, Long> allowed = new ConcurrentHashMap<>();
  private final Map<String, Long> denied = new ConcurrentHashMap<>();
  private final HeavyHitters<String> ips = new HeavyHitters<>(MAX_CALLERS);
  private final HeavyHitters<String> users = new HeavyHitters<>(MAX_CALLERS);

  Tally(RedisLink redis, Keys keys, InstantSource clock) {
    this.redis = redis;
    this.keys = keys;
    this.clock = clock;
  }

  public void request(String rule, boolean wasAllowed) {
    (wasAllowed ? allowed : denied).merge(rule, 1L, Long::sum);
  }

  public void violation(Caller caller) {
    String id = caller.id();
    String member =
        id.length() <= MAX_CALLER_ID_LENGTH ? id : id.substring(0, MAX_CALLER_ID_LENGTH) + "…";
    (caller.kind() == Target.IP ? ips : users).add(member);
  }

  /**
   * Adds the counts to Redis. If there is no connection, it keeps them for the next flush. Counts
   * are never sent twice, so a failure can lose some but cannot double any.
   */
  public void flush(Duration timeout) {
    if (allowed.isEmpty() && denied.isEmpty() && ips.total() == 0 && users.total() == 0) {
      return;
    }
    Session session = redis.session(timeout);
    Instant now = clock.instant();
    redis.await(
        CompletableFuture.allOf(
            send(session, StatisticsSeries.ALLOWED, drain(allowed), now),
            send(session, StatisticsSeries.DENIED, drain(denied), now),
            send(session, StatisticsSeries.IP, ips.drain(StatisticsSeries.IP.maxMembers()), now),
            send(
                session,
                StatisticsSeries.USER,
                users.drain(StatisticsSeries.USER.maxMembers()),
                now)),
        timeout,
        true);
  }

  private static HeavyHitters.Summary<String> drain(Map<String, Long> counts) {
    Map<String, Long> taken = new HashMap<>();
    // Remove the entries one by one, so that a concurrent increment is not lost.
    for (String member : List.copyOf(counts.keySet())) {
      taken.merge(member, requireNonNullElse(counts.remove(member), 0L), Long::sum);
    }
    return new HeavyHitters.Summary<>(taken, 0);
  }

  private CompletableFuture<?> send(
      Session session, StatisticsSeries series, HeavyHitters.Summary<String> taken, Instant now) {
    if (taken.counts().isEmpty() && taken.maxUndercount() == 0) {
      return CompletableFuture.completedFuture(null);
    }
    List<String> names = new ArrayList<>();
    List<String> arguments = new ArrayList<>();
    arguments.add(Integer.toString(series.maxMembers()));
    arguments.add(Long.toString(taken.maxUndercount()));
    for (TimeResolution resolution : TimeResolution.values()) {
      names.add(series.key(keys, resolution, resolution.period(now)));
      names.add(series.overflowKey(keys, resolution, resolution.period(now)));
      arguments.add(Long.toString(resolution.ttl().toSeconds()));
    }
    taken
        .counts()
        .forEach((member, count) -> Collections.addAll(arguments, count.toString(), member));
    return ADD_SCRIPT.run(session, names, arguments);
  }
}
