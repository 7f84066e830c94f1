package dev.ratectl.starter;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** A namespace of its own on the shared stores, and the operator who changes it. */
final class TestNamespace implements AutoCloseable {
  final String name = "starter-" + UUID.randomUUID();
  private final Web2Plane operator =
      Web2Plane.open(
          PlaneSettings.of(SharedServers.redisUri(), SharedServers.mongoUri())
              .withNamespace(name)
              .withTimeout(Duration.ofMinutes(1)));

  void sync(String yaml) {
    var plan =
        operator.revisions().plan(RuleFile.parse(yaml, "test").rules(), OptionalLong.empty());
    operator.revisions().apply(plan, "operator", null);
  }

  void apply(Action action) {
    operator.incidents().apply(operator.incidents().plan(action), "operator", null);
  }

  /** Adds the options of a quiet application on loopback that enforces this namespace. */
  List<String> options(List<String> options, String... more) {
    List<String> common =
        List.of(
            "--ratectl.namespace=" + name,
            "--ratectl.decision-timeout=60s",
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.main.banner-mode=off",
            "--logging.level.root=warn");
    return Stream.of(common, options, List.of(more)).flatMap(List::stream).toList();
  }

  /** A later option replaces an earlier one, where Boot would join the two. */
  static ConfigurableApplicationContext run(
      Class<?> application, List<String> options, String... more) {
    Map<String, String> byName = new LinkedHashMap<>();
    Stream.concat(options.stream(), Stream.of(more))
        .forEach(option -> byName.put(option.split("=", 2)[0], option));
    return SpringApplication.run(application, byName.values().toArray(String[]::new));
  }

  @Override
  public void close() {
    operator.close();
  }
}
