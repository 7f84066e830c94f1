package dev.ratectl.shell.prompt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Bash;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code top --block} at the prompt, in a real terminal. */
class TopBlockSystemTest {
  @TempDir Path home;

  @Test
  void onlyTheTickedCallersAreBlockedAndOnlyAfterThePreview() {
    Cli cli = Cli.in(home);
    cli.run(
            "profile add lab --namespace test-%s --redis %s --mongo %s"
                .formatted(UUID.randomUUID(), SharedServers.redisUri(), SharedServers.mongoUri()))
        .exits(0);
    cli.run("caller check --ip 203.0.113.7 --user", "mallory\033[2J").exits(0);
    cli.run("caller check --ip 203.0.113.7").exits(0);
    cli.run("caller check --ip 203.0.113.7").exits(0);
    cli.run("caller check --ip 192.0.2.1").exits(0);

    try (Tmux terminal = Tmux.running(Bash.in(home), 80, "ratectl")) {
      terminal.awaitLastLine("lab>").enter("top --block --for 1h --reason flood");
      terminal.awaitText("0 of 3 ticked").press("Space", "Down", "Down", "Space");
      terminal.awaitText("2 of 3 ticked").press("Enter").awaitLastLine("Block 2 callers? [y/N]");

      assertThat(terminal.screen())
          .containsPattern("203.0.113.7 +ip +75.0% +1h\n'mallory\\\\u001b\\[2J' +user +25.0% +1h");
      assertThat(cli.json("caller blocked").get("blocks")).isEmpty();

      terminal.enter("y").awaitText("Blocked ip 203.0.113.7 until").awaitLastLine("lab>");
    }

    assertThat(cli.json("top").get("web2").findValuesAsString("blocked"))
        .containsExactly("true", "false", "true");
  }
}
