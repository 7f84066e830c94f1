package dev.ratectl.shell.commands.web2.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The log goes to the process's own standard error, so this needs a process. */
class ServeLogSystemTest {
  @TempDir Path home;

  @Test
  void aGatewayWarnsUntilItHasRules() throws IOException {
    Cli cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "log-" + UUID.randomUUID())
            .with("RATECTL_TIMEOUT", "60s");
    ProcessBuilder builder =
        cli.asProcess("serve", "--port=0", "--admin-port=0")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(home.resolve("log").toFile());

    Process gateway = builder.start();
    try {
      awaitLog("WARN No rule set was found");
      cli.run("rules add api --target ip --limit 1 --window 1h").exits(0);
      awaitLog("INFO Revision 1 is in effect.");
    } finally {
      gateway.destroyForcibly().onExit().join();
    }
  }

  private void awaitLog(String line) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(home.resolve("log")).content().contains(line));
  }
}
