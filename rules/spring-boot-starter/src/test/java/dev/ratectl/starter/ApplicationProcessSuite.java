package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the applications in {@code src/test/applications}, each in its own JVM and with the class
 * path that Maven gives a user.
 */
abstract class ApplicationProcessSuite {
  private static final Path APPLICATIONS = Path.of("src/test/applications").toAbsolutePath();
  static final Duration TIMEOUT = Duration.ofMinutes(3);
  private static boolean built;

  @TempDir Path folder;
  final TestNamespace namespace = new TestNamespace();
  final TcpProxy defaultMongo = new TcpProxy(SharedServers.mongoUri());
  final TestHttp http = new TestHttp(Ports.free());
  Process application;

  /** The libraries are already compiled, and the flags keep Maven from touching their classes. */
  @BeforeAll
  static void build() throws IOException {
    if (built) {
      return;
    }
    String command = "mvn -B -q -Dquick -Dmaven.main.skip -Dmaven.resources.skip compile";
    Process maven =
        new ProcessBuilder(command.split(" "))
            .directory(APPLICATIONS.toFile())
            .redirectErrorStream(true)
            .start();
    String output = String.join("\n", maven.inputReader().lines().toList());
    assertThat(maven.onExit().join().exitValue()).as(output).isZero();
    built = true;
  }

  @AfterEach
  void stop() {
    if (application != null) {
      application.destroyForcibly().onExit().join();
    }
    defaultMongo.close();
    namespace.close();
  }

  void start(String name, String... options) throws IOException {
    launch(name, options);
    await().atMost(TIMEOUT).until(() -> log().contains("Started Shop") || !application.isAlive());
    assertThat(application.isAlive()).as(log()).isTrue();
  }

  void launch(String name, String... options) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath(name),
                "shop.Shop",
                "--server.address=127.0.0.1",
                "--server.port=" + http.port(),
                "--shop.mongo=" + defaultMongo.uri(),
                "--ratectl.namespace=" + namespace.name,
                "--ratectl.decision-timeout=60s",
                "--ratectl.exclude=/actuator",
                "--management.endpoints.web.exposure.include=health,metrics",
                "--management.endpoint.health.show-details=always"));
    command.addAll(List.of(options));
    application =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }

  static String classPath(String name) throws IOException {
    Path target = APPLICATIONS.resolve(name).resolve("target");
    return target.resolve("classes")
        + File.pathSeparator
        + Files.readString(target.resolve("class-path"));
  }

  String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }
}
