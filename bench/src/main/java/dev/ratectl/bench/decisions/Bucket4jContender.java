package dev.ratectl.bench.decisions;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.bucket4j.Bucket;
import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.distributed.ExpirationAfterWriteStrategy;
import io.github.bucket4j.distributed.proxy.RemoteBucketBuilder;
import io.github.bucket4j.distributed.proxy.optimization.Optimizations;
import io.github.bucket4j.redis.lettuce.Bucket4jLettuce;
import io.lettuce.core.RedisClient;
import java.time.Duration;
import java.util.List;

/**
 * Bucket4j on Lettuce. Batching is its only optimisation that stays exact. The others answer from a
 * local copy that does not see what other processes do.
 */
final class Bucket4jContender implements BenchmarkContender {
  private final boolean batching;
  private final long limit;
  private final RedisClient client;
  private final List<Bucket> buckets;

  Bucket4jContender(String redisUri, DecisionWorkload workload, boolean batching) {
    this.batching = batching;
    limit = workload.limit();
    client = RedisClient.create(redisUri);
    BucketConfiguration configuration =
        BucketConfiguration.builder()
            .addLimit(band -> band.capacity(limit).refillIntervally(limit, DecisionWorkload.WINDOW))
            .build();
    RemoteBucketBuilder<byte[]> builder =
        Bucket4jLettuce.casBasedBuilder(client)
            .expirationAfterWrite(
                ExpirationAfterWriteStrategy.basedOnTimeForRefillingBucketUpToMax(Duration.ZERO))
            .build()
            .builder();
    RemoteBucketBuilder<byte[]> chosen =
        batching ? builder.withOptimization(Optimizations.batching()) : builder;
    // Batching happens inside a bucket object, so each is made once.
    buckets =
        workload.newKeys().stream()
            .<Bucket>map(key -> chosen.build(key.getBytes(UTF_8), () -> configuration))
            .toList();
  }

  @Override
  public String name() {
    return batching ? "Bucket4j, batching" : "Bucket4j";
  }

  @Override
  public boolean allows(int caller) {
    return buckets.get(caller).tryConsume(1);
  }

  @Override
  public long consumed(int caller) {
    return limit - buckets.get(caller).getAvailableTokens();
  }

  @Override
  public void close() {
    client.shutdown();
  }
}
