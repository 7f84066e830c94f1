package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TranscriptSystemTest {
  @TempDir Path temp;

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void jsonExitCodesAndRoutesAreAsReleasedUnderTheReleasedRedisAcl(Release release)
      throws Exception {
    try (LocalServer redis = LocalRedis.start(temp.resolve("redis"), Ports.free());
        LocalServer mongo = LocalMongo.start(temp.resolve("mongo"), Ports.free())) {
      String redisUri = ReleasedRedisUser.create(release, redis).uri();

      assertThat(new TranscriptReplay(release, temp, redisUri, mongo.uri()).run()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void theTranscriptRunsEveryReleasedCommand(Release release) {
    List<String> steps =
        release.lines("transcript.txt").stream()
            .filter(line -> line.startsWith("$ ") || line.startsWith("& "))
            .map(line -> line.substring(2) + " ")
            .toList();

    assertThat(CommandLineCompatibilityTest.commandsIn(release.lines("commands.txt")))
        .isNotEmpty()
        .allSatisfy(
            command -> assertThat(steps).as(command).anyMatch(s -> s.startsWith(command + " ")));
  }
}
