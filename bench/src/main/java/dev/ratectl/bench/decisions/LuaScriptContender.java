package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;
import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;
import static java.util.Objects.requireNonNullElse;

import dev.ratectl.bench.lab.RedisEndpoint;
import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.RedisClient;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.async.RedisScriptingAsyncCommands;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;

/**
 * The limiter that most teams write for themselves: one EVALSHA for each request, on a shared
 * Lettuce connection. It returns what a response's headers need, as ratectl does.
 */
final class LuaScriptContender implements BenchmarkContender {
  private static final String SCRIPT =
      """
      local count = redis.call('INCR', KEYS[1])
      if count == 1 then
        redis.call('PEXPIRE', KEYS[1], ARGV[1])
      end
      return {count, redis.call('PTTL', KEYS[1])}
      """;
  private static final String WINDOW_MILLIS = Long.toString(DecisionWorkload.WINDOW.toMillis());

  private final long limit;
  private final List<String> keys;
  private final AbstractRedisClient client;
  private final StatefulConnection<?, ?> connection;
  private final RedisClusterCommands<String, String> sync;
  private final RedisScriptingAsyncCommands<String, String> async;
  private final String digest;

  LuaScriptContender(RedisEndpoint redis, DecisionWorkload workload) {
    limit = workload.limit();
    keys = workload.newKeys();
    if (redis.isCluster()) {
      RedisClusterClient cluster = RedisClusterClient.create(redis.uri());
      var shared = cluster.connect();
      client = cluster;
      connection = shared;
      sync = shared.sync();
      async = shared.async();
    } else {
      RedisClient single = RedisClient.create(redis.uri());
      var shared = single.connect();
      client = single;
      connection = shared;
      sync = shared.sync();
      async = shared.async();
    }
    digest = sync.scriptLoad(SCRIPT);
  }

  @Override
  public String name() {
    return "one Lua script";
  }

  @Override
  public boolean allows(int caller) {
    return isAllowed(sync.evalsha(digest, ScriptOutputType.MULTI, keyOf(caller), WINDOW_MILLIS));
  }

  @Override
  public CompletionStage<Boolean> allowsAsync(int caller) {
    return async
        .<List<Long>>evalsha(digest, ScriptOutputType.MULTI, keyOf(caller), WINDOW_MILLIS)
        .thenApply(this::isAllowed);
  }

  @Override
  public long consumed(int caller) {
    return Math.min(limit, requests(caller));
  }

  @Override
  public void requireDenials(long denials) {
    long counted =
        IntStream.range(0, keys.size()).mapToLong(i -> Math.max(0, requests(i) - limit)).sum();
    requireEqual("The Lua script's denials", counted, denials);
  }

  @Override
  public void close() {
    connection.close();
    client.shutdown();
  }

  private String[] keyOf(int caller) {
    return new String[] {keys.get(caller)};
  }

  private boolean isAllowed(List<Long> countAndReset) {
    require(countAndReset.get(1) > 0, "The Lua script left a counter without an expiry.");
    return countAndReset.get(0) <= limit;
  }

  private long requests(int caller) {
    return Long.parseLong(requireNonNullElse(sync.get(keys.get(caller)), "0"));
  }
}
