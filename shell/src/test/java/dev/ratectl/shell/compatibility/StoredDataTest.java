package dev.ratectl.shell.compatibility;

import dev.ratectl.servers.InstallCache;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tukaani.xz.XZInputStream;

/** Opens a copy of the home that each release wrote. The engine's tests read its counters. */
class StoredDataTest {
  @TempDir Path temp;
  private Path home;
  private Cli cli;
  private StoredSamples samples;

  @BeforeEach
  void chooseHome() {
    home = temp.resolve("ratectl");
    cli = Cli.in(temp).with("RATECTL_OUTPUT", "json").with("RATECTL_TIMEOUT", "90s");
    samples = new StoredSamples(home, line -> cli.run(line));
  }

  @AfterEach
  void stopSandbox() {
    cli.run("sandbox down");
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everythingThatAReleaseStoredOpensWithItsValues(Release release) throws IOException {
    copyHomeOf(release);
    samples.assertProfiles();

    cli.run("sandbox up").exits(0);

    samples.assertPublishedRulesAndIncidentsInRedis();
    samples.assertRevisionsAndRuleFiles(release.file("inputs/rules.yaml"));
    samples.assertAccounts();
    samples.assertWorkContinues();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void incidentsComeBackFromMongoDbWhenRedisIsEmpty(Release release) throws IOException {
    copyHomeOf(release);
    InstallCache.deleteTree(home.resolve("sandbox/redis"));

    cli.run("sandbox up").exits(0);

    samples.assertIncidents("");
  }

  /** A large sample is kept compressed, with {@code .xz} after its name. */
  private void copyHomeOf(Release release) throws IOException {
    Path source = release.file("home");
    try (Stream<Path> tree = Files.walk(source)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        String name = source.relativize(file).toString();
        Path copy = home.resolve(name.replaceFirst("\\.xz$", ""));
        Files.createDirectories(copy.getParent());
        try (InputStream bytes = Files.newInputStream(file)) {
          Files.copy(name.endsWith(".xz") ? new XZInputStream(bytes) : bytes, copy);
        }
      }
    }
  }
}
