package dev.ratectl.bench;

import dev.ratectl.bench.commands.ChainBenchmarks;
import dev.ratectl.bench.commands.ChainFaultsBenchmark;
import dev.ratectl.bench.commands.StartupBenchmarks;
import dev.ratectl.bench.decisions.FeatureCostBenchmarks;
import dev.ratectl.bench.decisions.LatencyBenchmarks;
import dev.ratectl.bench.decisions.PeerBenchmarks;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.gateway.AddressFloodBenchmark;
import dev.ratectl.bench.gateway.GatewayBenchmarks;
import dev.ratectl.bench.gateway.SoakBenchmark;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.rules.HistoryBenchmarks;
import dev.ratectl.bench.rules.LogReplayBenchmark;
import dev.ratectl.bench.rules.RuleScalingBenchmarks;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** The benchmarks, in the order in which they run. Each is one row of the results table. */
enum Benchmark {
  SPREAD("spread", "10,000 callers, allowed, 64 threads"),
  FEW_THREADS("fewThreads", "10,000 callers, allowed, 8 threads"),
  ASYNC("async", "10,000 callers, allowed, 64 decisions in flight without blocking"),
  CLUSTER("cluster", "spread, on a Redis Cluster of three"),
  GATEWAY("gateway", "POST /v1/check under wrk, 64 connections"),
  HOT_KEY("hotKey", "one caller, allowed, 64 threads"),
  DENIED_FLOOD("deniedFlood", "100 callers over their limit, 64 threads"),
  REMOTE_REDIS("remoteRedis", "spread, with 1 ms more for each round trip to Redis"),
  LATENCY("latency", "one thread, the median decision"),
  SPREAD_P99("spreadP99", "the p99 latency of spread at half load; lower is better"),
  ASYNC_P99("asyncP99", "the p99 latency of async at half load; lower is better"),
  GATEWAY_P99("gatewayP99", "the p99 latency of gateway at half load; lower is better"),
  PAUSE_START("pauseStart", "pause, from a cold process to confirmed"),
  COMMAND_START("commandStart", "rules list, cold"),
  COMPUTE_UNITS("consumeComputeUnits", "an allowed consume_request"),
  ALGORITHMS("algorithms", "the spread workload under each algorithm"),
  CALLER_COUNTS("callerCounts", "spread and deniedFlood, with and without the counts for top"),
  BLOCK_LIST("blockList", "spread, with and without a list of 50,000 blocks"),
  LAYERS("layers", "spread, with three layers and with one"),
  MATCHING("matching", "one rule match, with many rules and with few"),
  SYNC("sync", "a rule file, synced to both stores"),
  BLOCK_HISTORY("blockHistory", "a block after 100,000 incidents, on mongod"),
  SYNC_HISTORY("syncHistory", "a sync after 10,000 revisions, on mongod"),
  REPLAY("replay", "an access log, in a 256 MB heap"),
  REPLAY_FORMATS("replayFormats", "the same requests as a combined log and as JSON"),
  SANDBOX_UP("sandboxUp", "a restart of the sandbox, with its data"),
  BLOCK_WALLETS("blockWallets", "1,000 wallets, on a node that confirms in 400 ms"),
  ADDRESS_FLOOD("addressFlood", "a million addresses, through a gateway with a 256 MB heap"),
  LIST_BUCKETS("listBuckets", "client list, on 100,000 buckets"),
  BASELINE("baseline", "spread and deniedFlood, against the build in RATECTL_BASELINE"),
  CHAIN_FAULTS("chainFaults", "10,000 admin changes, through faulty and lagging nodes"),
  SOAK("soak", "two gateways for five minutes, with restarts of both stores and a gateway");

  static final Set<Benchmark> QUICK =
      EnumSet.of(SPREAD, FEW_THREADS, ASYNC, CLUSTER, GATEWAY, HOT_KEY, COMPUTE_UNITS);

  /** The others need another build or take minutes, and run only when they are named. */
  static final Set<Benchmark> DEFAULT = EnumSet.range(SPREAD, LIST_BUCKETS);

  final String label;
  final String description;

  Benchmark(String label, String description) {
    this.label = label;
    this.description = description;
  }

  BenchmarkResult measure(BenchmarkEnvironment environment, boolean quick) throws IOException {
    return switch (this) {
      case SPREAD -> new PeerBenchmarks(environment, quick).spread();
      case FEW_THREADS -> new PeerBenchmarks(environment, quick).fewThreads();
      case ASYNC -> new PeerBenchmarks(environment, quick).async();
      case CLUSTER -> new PeerBenchmarks(environment, quick).cluster();
      case HOT_KEY -> new PeerBenchmarks(environment, quick).hotKey();
      case DENIED_FLOOD -> new PeerBenchmarks(environment, quick).deniedFlood();
      case LATENCY -> new LatencyBenchmarks(environment, quick).oneThread();
      case GATEWAY -> new GatewayBenchmarks(environment, quick).throughput();
      case REMOTE_REDIS -> new PeerBenchmarks(environment, quick).remoteRedis();
      case SPREAD_P99 -> new LatencyBenchmarks(environment, quick).blockingTail();
      case ASYNC_P99 -> new LatencyBenchmarks(environment, quick).asyncTail();
      case GATEWAY_P99 -> new GatewayBenchmarks(environment, quick).tailLatency();
      case PAUSE_START -> new StartupBenchmarks(environment).pause();
      case COMMAND_START -> new StartupBenchmarks(environment).rulesList();
      case COMPUTE_UNITS -> new ChainBenchmarks(environment).computeUnits();
      case ALGORITHMS -> new FeatureCostBenchmarks(environment, quick).algorithms();
      case CALLER_COUNTS -> new FeatureCostBenchmarks(environment, quick).callerCounts();
      case BLOCK_LIST -> new FeatureCostBenchmarks(environment, quick).blockList();
      case LAYERS -> new FeatureCostBenchmarks(environment, quick).layers();
      case BASELINE -> new FeatureCostBenchmarks(environment, quick).baseline();
      case MATCHING -> new RuleScalingBenchmarks(environment).matching();
      case SYNC -> new RuleScalingBenchmarks(environment).sync();
      case BLOCK_HISTORY -> new HistoryBenchmarks(environment).block();
      case SYNC_HISTORY -> new HistoryBenchmarks(environment).sync();
      case REPLAY -> new LogReplayBenchmark(environment).replay();
      case REPLAY_FORMATS -> new LogReplayBenchmark(environment).formats();
      case SANDBOX_UP -> new StartupBenchmarks(environment).sandboxUp();
      case BLOCK_WALLETS -> new ChainBenchmarks(environment).blockWallets();
      case ADDRESS_FLOOD -> AddressFloodBenchmark.measure(environment);
      case LIST_BUCKETS -> new ChainBenchmarks(environment).listBuckets();
      case CHAIN_FAULTS -> ChainFaultsBenchmark.measure();
      case SOAK -> SoakBenchmark.measure(environment);
    };
  }
}
