package dev.ratectl.shell.commands.operations.guard;

import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.testing.TestTraffic;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * A chain plane with a guardian, whose key is the only one that {@code cli} has, and a Web2 one.
 */
record GuardFixture(TestLimiter limiter, TestTraffic traffic, String namespace, Cli cli) {
  static GuardFixture in(Path home) {
    TestLimiter limiter = TestLimiter.shared();
    Keypair guardian = limiter.chain().funded();
    limiter.perform(new Action.SetGuardian(guardian.address()));
    Path key = home.resolve("guardian.json");
    KeyFiles.write(guardian, key);
    String namespace = "test-" + UUID.randomUUID();
    Cli cli =
        Cli.in(home)
            .with("RATECTL_URL", limiter.chain().url())
            .with("RATECTL_PROGRAM_ID", limiter.program())
            .with("RATECTL_KEYPAIR", key)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_NAMESPACE", namespace)
            .with("RATECTL_TIMEOUT", "1m");
    return new GuardFixture(limiter, new TestTraffic(limiter), namespace, cli);
  }

  void setPaused(boolean paused) {
    limiter.perform(new Action.SetPaused(paused));
  }

  /** Requests in the same slot as a pause may have come before it, so a guard leaves them out. */
  void awaitNextSlot() {
    long slot = slot();
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(20))
        .until(() -> slot() > slot);
  }

  private long slot() {
    var confirmed = List.of(Map.of("commitment", "confirmed"));
    return limiter.chain().rpc().nodes().call("getSlot", confirmed, Json::number);
  }

  /** Flushes allowed requests as a gateway of 1.0.0 does, without their times. */
  void allowAsVersionOne(int requests) {
    long minute = Instant.now().getEpochSecond() / 60;
    String key = new Keys(namespace).statistics("allowed", Duration.ofMinutes(1), minute);
    new RedisConsole(SharedServers.redisUri()).run("ZINCRBY " + key + " " + requests + " all");
  }

  /** Has an enforcer allow one request for each of this many addresses, and flush its counts. */
  void allowOnWeb2(int requests) {
    var settings = PlaneSettings.of(SharedServers.redisUri(), null).withNamespace(namespace);
    try (Web2Plane plane = Web2Plane.open(settings)) {
      Enforcer enforcer = plane.startEnforcer();
      for (int i = 0; i < requests; i++) {
        enforcer.decide(Request.of("192.0.2." + i, "/"), 1);
      }
    }
  }
}
