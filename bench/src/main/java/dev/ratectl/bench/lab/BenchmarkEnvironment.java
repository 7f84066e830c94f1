package dev.ratectl.bench.lab;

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
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A temporary folder with a sandbox, and the one Redis that ratectl and its peers share. */
public final class BenchmarkEnvironment implements AutoCloseable {
  /**
   * A long timeout, so that a stall of the machine shows as latency and not as an on_failure
   * decision.
   */
  public static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final Path checkout = Path.of(requireNonNull(System.getProperty("ratectl.checkout")));
  private final Path folder;
  private final RatectlLauncher ratectl;
  private final int redisPort = Ports.free();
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

  public synchronized void killRedis() {
    if (redis != null) {
      redis.kill();
      redis = null;
    }
  }

  /** Opens a new, empty namespace. */
  public Web2Plane plane() {
    return Web2Plane.open(
        PlaneSettings.of(redisUri(), sandbox("mongoUri"))
            .withNamespace("bench" + ++namespaces)
            .withTimeout(TIMEOUT)
            .withDecisionTimeout(TIMEOUT));
  }

  /** Opens a new namespace with these rules in effect. */
  public Web2Plane plane(RuleSet rules) {
    Web2Plane plane = plane();
    plane.revisions().apply(plane.revisions().plan(rules, OptionalLong.empty()), "bench", null);
    return plane;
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
