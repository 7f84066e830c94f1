package dev.ratectl.shell.commands.web2.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** MongoDB commits a revision, and Redis refuses every write. */
class UnpublishedRevisionTest {
  @Test
  void aCommittedChangeExitsFourAndTheCommandThatItNamesPublishesIt(@TempDir Path home) {
    try (LocalServer server =
        LocalRedis.start(home.resolve("redis"), Ports.free(), "--min-replicas-to-write", "1")) {
      Cli cli =
          Cli.in(home)
              .with("RATECTL_REDIS", server.uri())
              .with("RATECTL_MONGO", SharedServers.mongoUri())
              .with("RATECTL_NAMESPACE", UUID.randomUUID())
              .with("RATECTL_TIMEOUT", "60s");
      String publish = "rules rollback 1 --if-revision 1";

      JsonNode error =
          cli.run("-o json rules add login --target ip --limit 5 --window 1m")
              .exits(4)
              .json()
              .get("error");

      assertThat(error.get("code").asString()).isEqualTo("not_published");
      assertThat(error.get("message").asString())
          .contains("Revision 1 is in MongoDB", "NOREPLICAS", "`" + publish + "`");
      cli.run(publish).exits(4);
      new RedisConsole(server.uri()).run("CONFIG SET min-replicas-to-write 0");
      assertThat(cli.run(publish).exits(0).out()).contains("Revision 1 is live");
    }
  }
}
