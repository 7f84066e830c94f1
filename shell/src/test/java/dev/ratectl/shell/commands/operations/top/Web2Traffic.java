package dev.ratectl.shell.commands.operations.top;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;

/** Sends requests through a real enforcer. With no rules, each caller gets five a minute. */
final class Web2Traffic {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private Web2Traffic() {}

  /** Returns a CLI that has only the Web2 plane, in a new namespace. */
  static Cli newNamespace(Path home) {
    return Cli.in(home)
        .with("RATECTL_REDIS", SharedServers.redisUri())
        .with("RATECTL_MONGO", SharedServers.mongoUri())
        .with("RATECTL_NAMESPACE", "test-" + UUID.randomUUID())
        .with("RATECTL_TIMEOUT", "2m");
  }

  static Request requestFrom(String address) {
    return Request.of(address, "/");
  }

  static void send(Cli cli, Map<Request, Integer> times) {
    String namespace = cli.variables().get("RATECTL_NAMESPACE");
    var settings =
        new PlaneSettings(
            SharedServers.redisUri(), SharedServers.mongoUri(), namespace, TIMEOUT, TIMEOUT);
    try (Web2Plane plane = Web2Plane.open(settings)) {
      Enforcer enforcer = plane.startEnforcer();
      times.forEach(
          (request, count) -> {
            for (int i = 0; i < count; i++) {
              enforcer.decide(request, 1);
            }
          });
    }
  }
}
