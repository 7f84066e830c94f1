package dev.ratectl.bench.decisions;

import static java.util.Objects.requireNonNullElse;

import io.lettuce.core.RedisClient;
import io.lettuce.core.api.sync.RedisCommands;
import java.util.List;

/**
 * One INCR per decision, on Lettuce. It has no window and no expiry, so it is a baseline and not a
 * peer.
 */
final class IncrContender implements BenchmarkContender {
  private final long limit;
  private final List<String> keys;
  private final RedisClient client;
  private final RedisCommands<String, String> redis;

  IncrContender(String redisUri, DecisionWorkload workload) {
    limit = workload.limit();
    keys = workload.newKeys();
    client = RedisClient.create(redisUri);
    redis = client.connect().sync();
  }

  @Override
  public String name() {
    return "bare INCR";
  }

  @Override
  public boolean allows(int caller) {
    return redis.incr(keys.get(caller)) <= limit;
  }

  @Override
  public long consumed(int caller) {
    return Math.min(limit, Long.parseLong(requireNonNullElse(redis.get(keys.get(caller)), "0")));
  }

  @Override
  public void close() {
    client.shutdown();
  }
}
