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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
  void aKeyInPlaceOfAnAddressIsNotQuoted() {
    assertThat(run("caller block sk_live_" + KEY, 64))
        .contains("an API key to --header")
        .doesNotContain(KEY);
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

    assertThat(run("caller block --header X-Api-Key=other", 1))
        .contains("A header cannot be blocked without MongoDB", "`violations`");
    assertThat(run("caller unblock" + HEADER, 0)).contains("not yet durable");
  }

  @Test
  void aClaimAndSeveralHeadersAreRefused() {
    assertThat(run("caller block --claim org_id=acme", 64)).contains("A claim cannot be blocked.");
    assertThat(cli.reading("A: 1\nB: 2").run("caller block -H @-").exits(64).err())
        .contains("one header");
  }

  @Test
  void aReasonThatQuotesTheKeyIsStoredWithoutIt() {
    run("caller block --reason 'leaked " + KEY + " on GitHub'" + HEADER, 0);
    run("caller unblock --reason " + KEY + HEADER, 0);

    assertThat(run("audit --plane web2", 0)).contains("leaked *** on GitHub");
  }

  @Test
  void showFindsTheBlockThatStopsAJoinedHeader() {
    run("caller block" + HEADER, 0);
    String joined = " --header 'X-Api-Key: other, " + KEY + "'";

    run(CHECK + joined, 3);
    assertThat(run("caller show" + joined, 0)).contains("This caller is blocked.", HASH);
  }

  @Test
  void aBlockThatIsProbablyAimedAtNobodyGetsAWarning() {
    cli.reading("rules: [{name: key, target: 'header:X-Api-Key', limit: 1, window: 1h}]")
        .run("rules sync - --yes")
        .exits(0);

    assertThat(run("caller block --dry-run --header X-Apikey=" + KEY, 0))
        .contains("No rule counts by the header x-apikey", "x-api-key");
    assertThat(run("caller block --dry-run" + HEADER, 0)).doesNotContain("No rule counts");
    assertThat(run("caller block --dry-run --user " + HASH, 0)).contains("give it to --header");
  }

  @Test
  void thePrintedEntriesOfAListCanBeGivenBackAsAFile() {
    cli.reading("# Leaked\n" + HASH + "\n192.0.2.9\n")
        .run("caller block --file - --list keys")
        .exits(0);
    run(CHECK + HEADER, 3);

    String printed = cli.run("caller blocked --list keys").out();
    assertThat(cli.reading(printed).run("caller unblock --file -").out())
        .contains("Removed 2 entries");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X-Api-Key: KEY",
        "192.0.2.1\nX-Api-Key: KEY",
        "ip\nx-api-key=KEY\n192.0.2.1",
        HASH + "\nKEY",
        "[\"x-api-key=KEY\"]",
        "[{\"header\": \"x-api-key=KEY\"}]",
        "[{\"header\": \"x-api-key=KEY\", \"ip\": \"192.0.2.1\"}]",
        "[{\"x-api-key\": \"KEY\"}]"
      })
  void aFileWithAKeyIsRefusedWithoutQuotingIt(String file) {
    Cli.Run run = cli.reading(file.replace("KEY", KEY)).run("caller block -v --file -").exits(64);

    assertThat(run.err()).contains("header").doesNotContain(KEY);
  }

  @Test
  void aHeaderInPlaceOfAnAddressIsNotQuoted() {
    assertThat(run("caller block X-Api-Key=" + KEY, 64)).contains("--header");
    assertThat(run("caller unblock --ip " + HASH, 64)).contains("--header");
  }

  private String run(String line, int exitCode) {
    Cli.Run run = cli.run(line + " -v").exits(exitCode);
    assertThat(run.out() + run.err()).doesNotContain(KEY);
    return run.out() + run.err();
  }
}
