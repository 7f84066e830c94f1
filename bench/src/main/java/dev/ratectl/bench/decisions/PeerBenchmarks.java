package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.decisions.DecisionLoad.ASYNC;
import static dev.ratectl.bench.decisions.DecisionLoad.FEW_THREADS;
import static dev.ratectl.bench.decisions.DecisionLoad.MANY_THREADS;
import static dev.ratectl.bench.decisions.DecisionPeer.BUCKET4J;
import static dev.ratectl.bench.decisions.DecisionPeer.BUCKET4J_BATCHING;
import static dev.ratectl.bench.decisions.DecisionPeer.BUCKET4J_SKIP_SYNC;
import static dev.ratectl.bench.decisions.DecisionPeer.LUA_SCRIPT;
import static dev.ratectl.bench.decisions.DecisionPeer.REDISSON;
import static dev.ratectl.bench.decisions.DecisionWorkload.DENIED_FLOOD;
import static dev.ratectl.bench.decisions.DecisionWorkload.HOT_KEY;
import static dev.ratectl.bench.decisions.DecisionWorkload.SPREAD;

import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.PeerComparison;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.RedisEndpoint;
import dev.ratectl.bench.lab.RemoteRedis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Compares the rate of ratectl's decisions with that of its peers.
 *
 * @param quick whether to leave out the peers that are never the strongest in a row
 */
public record PeerBenchmarks(BenchmarkEnvironment environment, boolean quick) {
  public BenchmarkResult spread() {
    List<DecisionPeer> peers = peers(BUCKET4J, BUCKET4J_BATCHING, REDISSON);
    return compare(environment.redis(), SPREAD, MANY_THREADS, peers).atLeast(1.5);
  }

  public BenchmarkResult fewThreads() {
    List<DecisionPeer> peers = peers(BUCKET4J, REDISSON);
    return compare(environment.redis(), SPREAD, FEW_THREADS, peers).atLeast(1);
  }

  public BenchmarkResult async() {
    List<DecisionPeer> peers = peers(BUCKET4J, BUCKET4J_BATCHING);
    return compare(environment.redis(), SPREAD, ASYNC, peers).atLeast(1.5);
  }

  public BenchmarkResult cluster() {
    return compare(environment.startRedisCluster(3), SPREAD, MANY_THREADS, peers(BUCKET4J))
        .atLeast(1);
  }

  public BenchmarkResult hotKey() {
    List<DecisionPeer> peers = peers(BUCKET4J_BATCHING, BUCKET4J, REDISSON);
    return compare(environment.redis(), HOT_KEY, MANY_THREADS, peers).atLeast(1);
  }

  public BenchmarkResult deniedFlood() {
    List<DecisionPeer> peers = peers(BUCKET4J_SKIP_SYNC, BUCKET4J, BUCKET4J_BATCHING, REDISSON);
    return compare(environment.redis(), DENIED_FLOOD, MANY_THREADS, peers).withoutTarget();
  }

  public BenchmarkResult remoteRedis() throws IOException {
    try (RemoteRedis remote = new RemoteRedis(environment.redis())) {
      return compare(remote.calibrate(), SPREAD, MANY_THREADS, peers(BUCKET4J))
          .with(remote.measurements())
          .withoutTarget();
    }
  }

  /** The Lua script and Bucket4j's best form for the row run even in a quick run. */
  private List<DecisionPeer> peers(DecisionPeer bestBucket4j, DecisionPeer... weaker) {
    List<DecisionPeer> peers = new ArrayList<>(List.of(LUA_SCRIPT, bestBucket4j));
    if (!quick) {
      peers.addAll(List.of(weaker));
    }
    return peers;
  }

  private PeerComparison compare(
      RedisEndpoint redis, DecisionWorkload workload, DecisionLoad load, List<DecisionPeer> peers) {
    try (ContenderGroup group = ContenderGroup.withPeers(environment, redis, workload, peers)) {
      group.consumeBeforehand();
      var results = group.throughput(redis, load, BenchmarkRounds.shortRounds(quick));
      group.verifyCounts();
      return PeerComparison.ofThroughput(results, "decisions/s");
    }
  }
}
