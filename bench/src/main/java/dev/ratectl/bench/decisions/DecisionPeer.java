package dev.ratectl.bench.decisions;

import dev.ratectl.bench.lab.RedisEndpoint;

/** The limiters that ratectl's decisions are compared with. */
enum DecisionPeer {
  LUA_SCRIPT,
  BUCKET4J,
  BUCKET4J_BATCHING,
  BUCKET4J_SKIP_SYNC,
  REDISSON;

  BenchmarkContender start(RedisEndpoint redis, DecisionWorkload workload) {
    return switch (this) {
      case LUA_SCRIPT -> new LuaScriptContender(redis, workload);
      case BUCKET4J -> Bucket4jContender.plain(redis, workload);
      case BUCKET4J_BATCHING -> Bucket4jContender.batching(redis, workload);
      case BUCKET4J_SKIP_SYNC -> Bucket4jContender.skipSyncOnZero(redis, workload);
      case REDISSON -> new RedissonContender(redis.uri(), workload);
    };
  }
}
