package dev.ratectl.bench.decisions;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.bench.lab.RedisEndpoint;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.TimeMeter;
import io.github.bucket4j.distributed.AsyncBucketProxy;
import io.github.bucket4j.distributed.ExpirationAfterWriteStrategy;
import io.github.bucket4j.distributed.proxy.ProxyManager;
import io.github.bucket4j.distributed.proxy.optimization.NopeOptimizationListener;
import io.github.bucket4j.distributed.proxy.optimization.Optimization;
import io.github.bucket4j.distributed.proxy.optimization.Optimizations;
import io.github.bucket4j.distributed.proxy.optimization.skiponzero.SkipSyncOnZeroOptimization;
import io.github.bucket4j.redis.lettuce.Bucket4jLettuce;
import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.codec.ByteArrayCodec;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Bucket4j on Lettuce, with each optimisation that stays exact. The others allow requests from a
 * local copy that does not see what other processes do.
 */
final class Bucket4jContender implements BenchmarkContender {
  private final String name;
  private final long limit;
  private final AbstractRedisClient client;
  private final StatefulConnection<?, ?> connection;
  private final List<Bucket> buckets;
  private final List<AsyncBucketProxy> asyncBuckets;

  private Bucket4jContender(
      String name, Optimization optimization, RedisEndpoint redis, DecisionWorkload workload) {
    this.name = name;
    limit = workload.limit();
    Bucket4jLettuce.LettuceBasedProxyManagerBuilder<byte[]> builder;
    if (redis.isCluster()) {
      RedisClusterClient cluster = RedisClusterClient.create(redis.uri());
      var shared = cluster.connect(ByteArrayCodec.INSTANCE);
      client = cluster;
      connection = shared;
      builder = Bucket4jLettuce.casBasedBuilder(shared);
    } else {
      RedisClient single = RedisClient.create(redis.uri());
      var shared = single.connect(ByteArrayCodec.INSTANCE);
      client = single;
      connection = shared;
      builder = Bucket4jLettuce.casBasedBuilder(shared);
    }
    ProxyManager<byte[]> manager =
        builder
            .expirationAfterWrite(
                ExpirationAfterWriteStrategy.basedOnTimeForRefillingBucketUpToMax(Duration.ZERO))
            .build();
    BucketConfiguration configuration =
        BucketConfiguration.builder()
            .addLimit(band -> band.capacity(limit).refillIntervally(limit, DecisionWorkload.WINDOW))
            .build();
    // An optimisation keeps its state inside a bucket object, so each is made once.
    List<byte[]> keys = workload.newKeys().stream().map(key -> key.getBytes(UTF_8)).toList();
    var sync = manager.builder().withOptimization(optimization);
    buckets = keys.stream().<Bucket>map(key -> sync.build(key, () -> configuration)).toList();
    var async = manager.asAsync().builder().withOptimization(optimization);
    var known = CompletableFuture.completedFuture(configuration);
    asyncBuckets = keys.stream().map(key -> async.build(key, () -> known)).toList();
  }

  static Bucket4jContender plain(RedisEndpoint redis, DecisionWorkload workload) {
    return new Bucket4jContender("Bucket4j", Optimization.NONE_OPTIMIZED, redis, workload);
  }

  static Bucket4jContender batching(RedisEndpoint redis, DecisionWorkload workload) {
    return new Bucket4jContender("Bucket4j, batching", Optimizations.batching(), redis, workload);
  }

  /** Repeats a denial locally until the next refill, which is exact unless a bucket is reset. */
  static Bucket4jContender skipSyncOnZero(RedisEndpoint redis, DecisionWorkload workload) {
    var optimization =
        new SkipSyncOnZeroOptimization(
            NopeOptimizationListener.INSTANCE, TimeMeter.SYSTEM_MILLISECONDS);
    return new Bucket4jContender("Bucket4j, SkipSyncOnZero", optimization, redis, workload);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean allows(int caller) {
    return buckets.get(caller).tryConsume(1);
  }

  @Override
  public CompletionStage<Boolean> allowsAsync(int caller) {
    return asyncBuckets.get(caller).tryConsume(1);
  }

  @Override
  public long consumed(int caller) {
    return limit - buckets.get(caller).getAvailableTokens();
  }

  @Override
  public void close() {
    connection.close();
    client.shutdown();
  }
}
