package dev.ratectl.shell.commands.web2.caller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeaderBlockCommandsTest {
  /** From {@code printf pLanted9Secret7 | sha256sum}. */
  private static final String HASH = "x-api-key=sha256:03be5d9fc049634cccdc97c56220f16c";

  private static final String KEY = "pLanted9Secret7";
  private static final String HEADER = " --header 'X-Api-Key: " + KEY + "'";
  private static final String CHECK = "caller check --ip 192.0.2.1";

  private Cli cli;

  @BeforeEach
  void useANewNamespace(@TempDir Path home) {
    cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "test-" + UUID.randomUUID())
            .with("RATECTL_AUTHOR", "ana");
  }

  @Test
  void aValueIsBlockedListedAndUnblockedByItsHashAlone() {
    assertThat(run("caller block --dry-run" + HEADER, 0)).contains("would block header " + HASH);
    run(CHECK + HEADER, 0);

    assertThat(run("caller block --for 1h --reason leaked" + HEADER, 0))
        .contains("Blocked header " + HASH + " until 2", "1.0.0 do not enforce");

    assertThat(run(CHECK + HEADER, 3)).contains("blocked", "Retry in");
    assertThat(run("caller blocked", 0)).contains(HASH, "leaked").doesNotContain("LIST");
    assertThat(run("status", 0)).containsPattern("Blocked +1 caller\\R");
    assertThat(run("caller show --header " + HASH, 0))
        .contains("This caller is blocked.", "No rule counts by the header x-api-key.");
    assertThat(run("caller unblock --header " + HASH, 0)).contains("Unblocked header " + HASH);
    run(CHECK + HEADER, 0);
    assertThat(run("audit --plane web2", 0))
        .containsSubsequence("block header " + HASH, "1h", "leaked", "unblock header " + HASH);
  }

  @Test
  void hashesCanBeEntriesOfAListAndAnUnblockSaysSo() {
    cli.reading("X-Api-Key: " + KEY + "\r\n").run("caller block --header @-").exits(0);
    assertThat(run("caller block --header " + HASH, 0)).contains("There is already a block");
    String blocks = cli.json("caller blocked").toString();
    cli.reading(blocks).run("caller block --file - --list keys").exits(0);

    assertThat(run("caller unblock" + HEADER, 0)).contains("still blocked", "in the list keys");

    run("caller block" + HEADER, 0);
    assertThat(cli.reading(blocks).run("caller unblock --file -").out())
        .contains("Removed 1 entry from the list keys", "Removed 1 single block.");
    run(CHECK + HEADER, 0);
  }

  @Test
  void withoutMongoAHeaderCanBeUnblockedButNotBlocked() {
    run("caller block" + HEADER, 0);
    cli = cli.with("RATECTL_TIMEOUT", "2s");
    cli = cli.with("RATECTL_MONGO", "mongodb://127.0.0.1:" + Ports.free());

    assertThat(run("caller block --header X-Api-Key=other", 1)).contains("nor a header blocked");
    assertThat(run("caller unblock" + HEADER, 0)).contains("not yet durable");
  }

  @Test
  void aClaimAndSeveralHeadersAreRefused() {
    assertThat(run("caller block --claim org_id=acme", 64)).contains("A claim cannot be blocked.");
    assertThat(cli.reading("A: 1\nB: 2").run("caller block -H @-").exits(64).err())
        .contains("one header");
  }

  private String run(String line, int exitCode) {
    Cli.Run run = cli.run(line + " -v").exits(exitCode);
    assertThat(run.out() + run.err()).doesNotContain(KEY);
    return run.out() + run.err();
  }
}
