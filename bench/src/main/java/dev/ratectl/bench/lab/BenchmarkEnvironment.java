package dev.ratectl.bench.lab;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;
import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.InstallCache;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A temporary folder with a sandbox, and the Redis that ratectl and its peers share. */
public final class BenchmarkEnvironment implements AutoCloseable {
  /**
   * A long timeout, so that a stall of the machine shows as latency and not as an on_failure
   * decision.
   */
  public static final Duration TIMEOUT = Duration.ofSeconds(60);

  public static final String BASELINE_HINT =
      "Set RATECTL_BASELINE to an unpacked build of ratectl: the folder that holds bin and lib.";

  private final Path checkout = Path.of(requireNonNull(System.getProperty("ratectl.checkout")));
  private final Path folder;
  private final RatectlLauncher ratectl;
  private final int redisPort = Ports.free();
  private final List<LocalServer> clusterNodes = new ArrayList<>();
  private @Nullable LocalServer redis;
  private @Nullable JsonNode sandbox;
  private int namespaces;

  /** Creates the folder. The servers start on first use. */
  public BenchmarkEnvironment() throws IOException {
    folder = Files.createTempDirectory("ratectl-bench");
    ratectl = new RatectlLauncher(checkout.resolve("scripts/ratectl"), folder, "");
  }

  public Path checkout() {
    return checkout;
  }

  public ToolInstaller tools() {
    return new ToolInstaller(checkout);
  }

  public Path file(String name) {
    return folder.resolve(name);
  }

  /** The launcher, with the sandbox as its profile. */
  public RatectlLauncher ratectl() {
    sandbox("rpcUrl");
    return ratectl;
  }

  /** Returns a field of the output of {@code sandbox up}, and starts the sandbox if necessary. */
  public synchronized String sandbox(String field) {
    if (sandbox == null) {
      sandbox = ratectl.json("sandbox up");
    }
    return sandbox.get(field).asString();
  }

  /** Starts Redis if it is not running. It writes nothing to disk. */
  public synchronized String redisUri() {
    if (redis == null) {
      redis = LocalRedis.start(folder.resolve("redis"), redisPort, "--appendonly", "no");
    }
    return redis.uri();
  }

  public RedisEndpoint redis() {
    return new RedisEndpoint(redisUri(), List.of(redisUri()), false);
  }

  public synchronized RedisEndpoint startRedisCluster(int primaries) {
    return LocalRedisCluster.start(folder, primaries, clusterNodes);
  }

  /** Kills the single Redis and every cluster. */
  public synchronized void killRedis() {
    clusterNodes.forEach(LocalServer::kill);
    clusterNodes.clear();
    if (redis != null) {
      redis.kill();
      redis = null;
    }
  }

  /** Opens a new, empty namespace. */
  public Web2Plane plane() {
    return emptyPlane(redisUri());
  }

  private Web2Plane emptyPlane(String redisUri) {
    return Web2Plane.open(
        PlaneSettings.of(redisUri, sandbox("mongoUri"))
            .withNamespace("bench" + ++namespaces)
            .withTimeout(TIMEOUT)
            .withDecisionTimeout(TIMEOUT));
  }

  /** Opens a new namespace with these rules in effect. */
  public Web2Plane plane(RuleSet rules) {
    return plane(redis(), rules);
  }

  public Web2Plane plane(RedisEndpoint endpoint, RuleSet rules) {
    Web2Plane plane = emptyPlane(endpoint.uri());
    plane.revisions().apply(plane.revisions().plan(rules, OptionalLong.empty()), "bench", null);
    return plane;
  }

  /** The unpacked earlier release that RATECTL_BASELINE names, if it is set. */
  public static Optional<Path> baseline() {
    Optional<Path> folder = Optional.ofNullable(System.getenv("RATECTL_BASELINE")).map(Path::of);
    require(
        folder.stream().allMatch(path -> Files.isDirectory(path.resolve("lib"))), BASELINE_HINT);
    return folder;
  }

  /** Waits for a condition, and throws with the message if it does not come true in time. */
  public static void await(String otherwise, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!condition.getAsBoolean()) {
      require(System.nanoTime() - deadline < 0, otherwise);
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
  }

  /** The address of a numbered caller. */
  public static String address(int caller) {
    return "10." + (caller >> 16 & 255) + "." + (caller >> 8 & 255) + "." + (caller & 255);
  }

  @Override
  public synchronized void close() {
    killRedis();
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    try {
      if (Files.exists(folder.resolve("sandbox"))) {
        ratectl.json("sandbox down");
      }
      InstallCache.deleteTree(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
