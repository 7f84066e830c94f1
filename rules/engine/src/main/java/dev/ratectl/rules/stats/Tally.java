package dev.ratectl.rules.stats;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;

/**
 * Buffers one process's counts until they are flushed to Redis. Counting does no I/O.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Tally {
  /**
   * What became of a request.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public enum Result {
    ALLOWED,
    /** Denied by a limit. */
    VIOLATION,
    /** Denied for any other reason, such as a pause or a block. */
    REFUSED
  }

  /** The most violators of one kind that are tracked between two flushes. */
  private static final int MAX_CALLERS = 20_000;

  private static final LuaScript ADD_SCRIPT = LuaScript.load(Tally.class, "add.lua");

  private final RedisLink redis;
  private final Keys keys;
  private final InstantSource clock;
  private final CountsByRule allowed = new CountsByRule();
  private final CountsByRule denied = new CountsByRule();
  private final CountsByRule layered = new CountsByRule();
  private final HeavyHitters<String> ips = new HeavyHitters<>(MAX_CALLERS);
  private final HeavyHitters<String> users = new HeavyHitters<>(MAX_CALLERS);
  private final HeavyHitters<String> headers = new HeavyHitters<>(MAX_CALLERS);
  private final HeavyHitters<String> claims = new HeavyHitters<>(MAX_CALLERS);
  private final CallerCounts callers =
      new CallerCounts(this::addIpViolations, this::addUserViolations);
  private final SpentQuota spent = new SpentQuota();
  private final CallerSketchWriter sketches;

  Tally(RedisLink redis, Keys keys, InstantSource clock) {
    this.redis = redis;
    this.keys = keys;
    this.clock = clock;
    sketches = new CallerSketchWriter(redis, keys, callers);
  }

  public void request(String rule, boolean wasAllowed) {
    (wasAllowed ? allowed : denied).increment(rule);
  }

  /**
   * Notes that an allowed request, which is counted under another rule, has passed this one too.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public void passedLayer(String rule) {
    layered.increment(rule);
  }

  /** Counts a denial against a caller. A counter that all callers share is nobody's fault. */
  public void violation(Caller caller) {
    switch (caller.kind()) {
      case IP -> addIpViolations(caller.id(), 1);
      case USER -> addUserViolations(caller.id(), 1);
      case HEADER -> headers.add(caller.id(), 1, 0);
      case CLAIM -> claims.add(RecordedUserIds.forViolations(caller.id()), 1, 0);
      case ALL -> {}
    }
  }

  /**
   * Counts a request that spent quota.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public void spentQuota() {
    spent.add();
  }

  /**
   * Counts a request for its address, network and user. That includes counting a violation.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public void caller(Request request, int ipv6Prefix, Result result) {
    callers.add(request, ipv6Prefix, result);
  }

  /**
   * Adds the counts to Redis. If there is no connection, it keeps them for the next flush. Counts
   * are never sent twice, so a failure can lose some but cannot double any.
   */
  public void flush(Duration timeout) {
    flushSeries(timeout);
    sketches.writeAll(clock.instant(), timeout);
  }

  /**
   * Like {@link #flush}, but while there are many callers it sends their counts only every 2 s.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public void flushWhatIsDue(Duration timeout) {
    flushSeries(timeout);
    sketches.writeWhatIsDue(clock.instant(), timeout);
  }

  private void flushSeries(Duration timeout) {
    callers.emptyBuffers();
    if (allowed.isEmpty()
        && denied.isEmpty()
        && Stream.of(ips, users, headers, claims).allMatch(violators -> violators.total() == 0)) {
      return;
    }
    Session session = redis.session(timeout);
    Instant now = clock.instant();
    HeavyHitters.Summary<String> allowedByRule = allowed.drain();
    HeavyHitters.Summary<String> deniedByRule = denied.drain();
    redis.await(
        CompletableFuture.allOf(
            spent.send(session, keys),
            // These two come before ALLOWED, or a reader would take the same requests for 1.0.0's.
            send(session, StatisticsSeries.DATED, dated(allowedByRule), now),
            send(session, StatisticsSeries.COVERED, covered(allowedByRule, deniedByRule), now),
            send(session, StatisticsSeries.ALLOWED, allowedByRule, now),
            send(session, StatisticsSeries.LAYERED, layered.drain(), now),
            send(session, StatisticsSeries.DENIED, deniedByRule, now),
            sendViolators(session, StatisticsSeries.IP, ips, now),
            sendViolators(session, StatisticsSeries.USER, users, now),
            sendViolators(session, StatisticsSeries.HEADER, headers, now),
            sendViolators(session, StatisticsSeries.CLAIM, claims, now)),
        timeout,
        true);
  }

  private void addIpViolations(String address, long count) {
    ips.add(address, count, 0);
  }

  private void addUserViolations(String id, long count) {
    users.add(RecordedUserIds.forViolations(id), count, 0);
  }

  private static HeavyHitters.Summary<String> dated(HeavyHitters.Summary<String> allowedByRule) {
    long requests = SpentQuota.underRules(allowedByRule.counts());
    return new HeavyHitters.Summary<>(
        requests > 0 ? Map.of(SpentQuota.DATED_MEMBER, requests) : Map.of(), 0);
  }

  private HeavyHitters.Summary<String> covered(
      HeavyHitters.Summary<String> allowedByRule, HeavyHitters.Summary<String> deniedByRule) {
    long requests =
        Traffic.withoutShadows(allowedByRule.counts())
            + Traffic.withoutShadows(deniedByRule.counts());
    return new HeavyHitters.Summary<>(requests > 0 ? Map.of("requests", requests) : Map.of(), 0);
  }

  private CompletableFuture<?> sendViolators(
      Session session, StatisticsSeries series, HeavyHitters<String> violators, Instant now) {
    return send(session, series, violators.drain(series.maxMembers()), now);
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
