package dev.ratectl.bench.gateway;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.RedisEndpoint;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/**
 * A server that limits each address with a fixed window in Redis.
 *
 * @param warmUp how long its compiler needs under a light load, and again under a full one
 */
record GatewayContender(
    HttpServerProcess server, CheckProtocol protocol, RedisEndpoint redis, Duration warmUp) {
  static final long LIMIT = 1_000_000;

  private static final long WINDOW_SECONDS = 3_600;
  private static final String ENVOY_PROGRAM = "envoy-ratelimit";

  /**
   * Its windows follow the calendar. One of an hour could end during a run, and reset the counts.
   */
  private static final String ENVOY_RULES =
      """
      domain: bench
      descriptors:
        - key: ip
          rate_limit: {unit: year, requests_per_unit: %d}
      """;

  /** The fastest settings of those that docs/performance.md lists. */
  private static final Map<String, String> ENVOY_TUNING =
      Map.of(
          "REDIS_POOL_SIZE", "1",
          "GOGC", "2000",
          "LOG_LEVEL", "error",
          "DISABLE_STATS", "true",
          "USE_STATSD", "false");

  private static final Map<String, String> ENVOY_PIPELINING =
      Map.of("REDIS_TYPE", "cluster", "REDIS_PIPELINE_WINDOW", "300us");

  static GatewayContender ratectl(BenchmarkEnvironment environment) {
    Quota quota = Quota.of(Algorithm.FIXED_WINDOW, LIMIT, new Window(WINDOW_SECONDS));
    try (Web2Plane plane = environment.plane(RuleSet.EMPTY.withFallback(quota))) {
      HttpServerProcess server =
          HttpServerProcess.ratectl(
              environment, environment.ratectl(), plane.namespace(), "--decision-timeout", "60s");
      return new GatewayContender(
          server, CheckProtocol.RATECTL, environment.redis(), Duration.ofSeconds(15));
    }
  }

  /**
   * Envoy's rate limit service. Pipelining raises its rate, but holds back each request. It works
   * only in cluster mode, so that form gets a Redis Cluster of one node.
   */
  static GatewayContender envoy(BenchmarkEnvironment environment, boolean pipelined)
      throws IOException {
    environment.tools().require("gateway-peers", "wrk", ENVOY_PROGRAM);
    int port = Ports.free(3);
    Path root = environment.file("envoy-" + port);
    Path rules = Files.createDirectories(root.resolve("rules/config"));
    Files.writeString(rules.resolve("bench.yaml"), ENVOY_RULES.formatted(LIMIT));
    RedisEndpoint redis = pipelined ? environment.startRedisCluster(1) : environment.redis();
    ProcessBuilder command = new ProcessBuilder(ENVOY_PROGRAM);
    Map<String, String> settings = command.environment();
    // It reads dozens of variables with common names, and some of them open more ports.
    settings.clear();
    settings.putAll(ENVOY_TUNING);
    settings.putAll(pipelined ? ENVOY_PIPELINING : Map.of());
    settings.putAll(
        Map.of(
            "HOST",
            Ports.LOOPBACK,
            "PORT",
            Integer.toString(port),
            "GRPC_HOST",
            Ports.LOOPBACK,
            "GRPC_PORT",
            Integer.toString(port + 1),
            "DEBUG_HOST",
            Ports.LOOPBACK,
            "DEBUG_PORT",
            Integer.toString(port + 2),
            "REDIS_SOCKET_TYPE",
            "tcp",
            "REDIS_URL",
            redis.uri().replace("redis://", ""),
            "RUNTIME_ROOT",
            root.toString(),
            "RUNTIME_SUBDIRECTORY",
            "rules"));
    String name = pipelined ? "Envoy ratelimit, pipelined" : "Envoy ratelimit";
    var server = HttpServerProcess.start(environment, name, port, command);
    return new GatewayContender(server, CheckProtocol.ENVOY, redis, Duration.ofSeconds(1));
  }

  static GatewayContender express(BenchmarkEnvironment environment, int processes) {
    int port = Ports.free();
    String line =
        "node server.js %s %s %s %s %s"
            .formatted(port, environment.redisUri(), LIMIT, WINDOW_SECONDS, processes);
    ProcessBuilder command =
        new ProcessBuilder(line.split(" ", -1))
            .directory(environment.tools().requireExpress().toFile());
    command.environment().put("NODE_ENV", "production");
    String name = processes == 1 ? "Express" : "Express, one process per core";
    var server = HttpServerProcess.start(environment, name, port, command);
    return new GatewayContender(
        server, CheckProtocol.RATECTL, environment.redis(), Duration.ofSeconds(3));
  }

  String name() {
    return server.name();
  }
}
