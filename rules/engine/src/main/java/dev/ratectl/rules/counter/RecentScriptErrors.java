package dev.ratectl.rules.counter;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisErrorKind;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import io.lettuce.core.SetArgs;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps the last error of each kind in Redis for an hour, where another process can read it. The
 * key's expiry tells the error's age, so the machines' clocks need not agree.
 */
public final class RecentScriptErrors {
  private static final Duration KEPT = Duration.ofHours(1);

  /** An error that some enforcer of the namespace saw this long ago. */
  public record Seen(ScriptError error, Duration age) {}

  private final RedisLink link;
  private final Keys keys;
  private final Map<RedisErrorKind, Long> publishedDecisions = new ConcurrentHashMap<>();

  public RecentScriptErrors(RedisLink link, Keys keys) {
    this.link = link;
    this.keys = keys;
  }

  /**
   * Writes the errors that have occurred since the last write, without waiting. A Redis that
   * refuses decisions often refuses this too, and a later call then writes them.
   */
  public void publish(ScriptErrors errors) {
    Session session = link.lastSession();
    if (session == null) {
      return;
    }
    for (ScriptErrors.Count count : errors.counts()) {
      RedisErrorKind kind = count.last().kind();
      long millisLeft = KEPT.minus(Duration.between(count.lastSeen(), Instant.now())).toMillis();
      if (millisLeft > 0 && publishedDecisions.getOrDefault(kind, 0L) < count.decisions()) {
        SetArgs expiry = SetArgs.Builder.px(millisLeft);
        var unused =
            session
                .send(
                    open ->
                        open.commands().set(keys.scriptError(kind), count.last().reply(), expiry))
                .thenRun(() -> publishedDecisions.merge(kind, count.decisions(), Math::max));
      }
    }
  }

  /** Returns the errors of the last hour, at most one of each kind. */
  public List<Seen> read() {
    return link.read(
        session -> {
          List<CompletableFuture<Optional<Seen>>> kinds =
              Arrays.stream(RedisErrorKind.values()).map(kind -> read(session, kind)).toList();
          return CompletableFuture.allOf(kinds.toArray(CompletableFuture<?>[]::new))
              .thenApply(done -> kinds.stream().flatMap(seen -> seen.join().stream()).toList());
        });
  }

  private CompletableFuture<Optional<Seen>> read(Session session, RedisErrorKind kind) {
    String key = keys.scriptError(kind);
    return session
        .commands()
        .get(key)
        .thenCombine(
            session.commands().pttl(key),
            (reply, millisLeft) ->
                Optional.ofNullable(reply)
                    .map(
                        text ->
                            new Seen(new ScriptError(kind, text), KEPT.minusMillis(millisLeft))))
        .toCompletableFuture();
  }
}
