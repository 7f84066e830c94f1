package dev.ratectl.rules.incident;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisClock;
import dev.ratectl.rules.redis.RedisLink;
import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * Follows the pause for a process that may have to set it. It uses only Redis, reads no blocks, and
 * repairs nothing.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class PauseMonitor {
  /**
   * Uses the commands and keys of update.lua, and leaves no trace. It deletes first for the same
   * reason as that script: a Redis that is out of memory then lets it continue.
   */
  private static final LuaScript WRITE_PROBE =
      new LuaScript(
          """
          redis.call('HGET', KEYS[3], 'probe')
          for i = 1, 2 do
            redis.call('HDEL', KEYS[i], 'probe')
            redis.call('HSET', KEYS[i], 'probe', '')
            redis.call('HDEL', KEYS[i], 'probe')
          end
          return {}
          """);

  private final RedisLink redis;
  private final Keys keys;
  private final RedisIncidentStore store;

  public PauseMonitor(RedisLink redis, Keys keys) {
    this.redis = redis;
    this.keys = keys;
    store = new RedisIncidentStore(redis, keys);
  }

  /** Redis's clock, by which incidents are dated. */
  public RedisClock clock() {
    return store.clock();
  }

  /** Returns the last pause or resume that Redis holds. */
  public Optional<Incident> latest() {
    return store.latest(List.of(new Subject.Everyone())).stream().findFirst();
  }

  /** Throws unless Redis would accept a pause from this user. Nothing changes. */
  public void checkCanPause() {
    var hashes = List.of(keys.incidents(), keys.unsavedIncidents(), keys.liftedIncidents());
    redis.read(session -> WRITE_PROBE.run(session, hashes, List.of()));
  }
}
