package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs real processes against /dev/full, closed pipes, and a small file system that is full. */
class FullDiskSystemTest {
  private static final String LOST = "Standard output could not be written (No space left";

  @TempDir Path folder;
  private Cli cli;
  private Bash bash;

  @BeforeEach
  void useTheSandbox() throws IOException {
    cli = SharedSandbox.seenFrom(folder).with("RATECTL_NAMESPACE", UUID.randomUUID());
    cli.run("rules add login --yes --target ip --limit 5 --window 1m").exits(0);
    Path launcher = Files.createDirectory(folder.resolve("bin")).resolve("ratectl");
    Files.writeString(
        launcher,
        "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 -XX:-UsePerfData %s \"$@\"\n"
            .formatted(Ratectl.class.getName()));
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    bash =
        new Bash(folder, cli.variables())
            .with("LC_ALL", "C.UTF-8")
            .with("JAVA", Path.of(System.getProperty("java.home"), "bin", "java"))
            .with("CLASSPATH", System.getProperty("java.class.path"))
            .with("PATH", launcher.getParent() + ":" + System.getenv("PATH"));
  }

  @Test
  void aChangeWhoseOutputIsLostExits1AndIsReportedOnStandardError() {
    for (String format : new String[] {"text", "json"}) {
      Cli.Run run = bash.run("ratectl caller block --user $1-bot -o $1 >/dev/full", format);

      assertThat(run.exits(1).err()).containsSubsequence(LOST, "did run", format + "-bot");
      assertThat(cli.run("caller blocked").out()).contains(format + "-bot");
    }
  }

  @Test
  void aLostExportOrWatchExits1AndSaysThatNothingChanged() {
    for (String line : new String[] {"rules export -o json", "watch --interval 100ms"}) {
      assertThat(bash.run("ratectl $1 >/dev/full", line).exits(1).err())
          .containsOnlyOnce(LOST)
          .contains("Nothing was changed.")
          .doesNotContain("login");
    }
  }

  /** Whoever reads a signed transaction in a log could send it. */
  @Test
  void aLostSignedTransactionIsNotRepeated() {
    String sign = "pause --sign-only --blockhash " + SharedSandbox.get("programId");

    assertThat(bash.run("ratectl $1 >/dev/full", sign).exits(1).err())
        .contains(LOST, "not sent")
        .doesNotContain(cli.json(sign).get("transaction").asString());
  }

  @Test
  void aScriptStopsAtTheFirstLineWhoseOutputIsLost() {
    Cli.Run run =
        bash.run("printf 'caller block --user %s\\n' ann bob | ratectl run - >/dev/full").exits(1);

    assertThat(run.err()).containsOnlyOnce(LOST).containsSubsequence("ann", "Stopped at stdin:1");
    assertThat(cli.run("caller blocked").out()).contains("ann").doesNotContain("bob");
  }

  @Test
  void aFailureKeepsItsMessageAndItsExitCode() {
    assertThat(bash.run("ratectl statsu -o json >/dev/full").exits(64).err())
        .contains("There is no command", LOST);

    try (FaultyProxy node =
        new FaultyProxy(
            SharedSandbox.get("rpcUrl"),
            call ->
                call.method().equals("sendTransaction")
                    ? FaultyProxy.Reply.error(-32005, "busy")
                    : call.forward())) {
      Cli.Run run =
          bash.run("ratectl pause --plane all --timeout 12s -u $1 >/dev/full", node.url());

      assertThat(run.exits(4).err()).containsSubsequence(LOST, "Web2", "error: Chain");
    }
  }

  @Test
  void theGatewayKeepsServingWhenItsOutputIsLost() {
    Cli.Run run =
        bash.run(
            """
            ratectl serve --port 0 --admin-port "$1" >/dev/full 2>log &
            trap 'kill $! 2>/dev/null || true' EXIT
            until grep -q Dashboard log; do kill -0 $!; sleep 0.1; done
            curl -s --noproxy '*' -o /dev/null -w '%{http_code}' "http://127.0.0.1:$1/healthz"
            kill $!
            cat log >&2
            wait $!
            """,
            Ports.free());

    assertThat(run.exits(1).out()).isEqualTo("200");
    assertThat(run.err()).contains("warning: " + LOST);
  }

  @Test
  void aClosedPipeIsNoError() {
    Cli.Run run =
        bash.run(
            """
            ratectl rules export | true
            ratectl watch --interval 100ms | head -1
            printf 'caller block --user %s\\n' ann bob | ratectl run - | true
            """);

    assertThat(run.exits(0).err()).doesNotContain("error", "warning");
    assertThat(cli.run("caller blocked").out()).contains("ann", "bob");
  }

  @Test
  void anExportCanGoToStandardOutputOrANamedPipe() {
    Cli.Run run =
        bash.run(
            """
            echo '# before'
            ratectl rules export --to /dev/stdout
            mkfifo pipe
            timeout 120 cat pipe >copy &
            ratectl rules export --to pipe >/dev/null
            wait $!
            test -p pipe
            cat copy
            """);

    assertThat(run.exits(0).out())
        .isEqualTo("# before\n" + cli.run("rules export").out().repeat(2));
  }

  @Test
  void everyFileKeepsItsOldContentAndNoneIsLeftHalfWritten() throws IOException {
    Files.writeString(
        folder.resolve("access.log"),
        "192.0.2.1 - - [10/Oct/2024:13:55:36 +0000] \"GET / HTTP/1.1\" 200 1\n");
    Cli.Run run =
        onSmallDisk(
            """
            export RATECTL_HOME=$PWD/disk/home
            sign="pause --blockhash $RATECTL_PROGRAM_ID --out"
            ratectl profile add prod --redis "$RATECTL_REDIS" >/dev/null
            ratectl $sign disk/pause.json >/dev/null
            echo old | tee disk/rules.yaml >disk/report.html
            fill
            find disk -type f -exec cksum {} + | sort >before
            fails ratectl profile add prod --replace --mongo "$RATECTL_MONGO"
            fails ratectl rules export --yes --to disk/rules.yaml
            fails ratectl rules export --to disk/new.yaml
            fails ratectl $sign disk/pause.json --reason again
            fails ratectl wallet new disk/key.json
            fails ratectl compare --dry-run --log access.log --report disk/report.html
            fails ratectl serve --port 0 --admin-port 0
            find disk -type f -exec cksum {} + | sort | diff before -
            """);

    assertThat(run.exits(0).err().lines().filter(line -> line.startsWith("error: ")))
        .hasSize(7)
        .allMatch(line -> line.contains("/") && line.contains("No space left on device"));
  }

  /** A file that is mounted by itself, as into a container, cannot be replaced by renaming. */
  @Test
  void aMountedFileIsOverwrittenOnlyWhenThereIsRoom() {
    Cli.Run run =
        onSmallDisk(
            """
            touch disk/rules.yaml mounted.yaml
            mount --bind disk/rules.yaml mounted.yaml
            fill
            fails ratectl rules export --yes --to mounted.yaml
            test ! -s mounted.yaml
            rm disk/filler
            seq 1000 >mounted.yaml
            ratectl rules export --yes --to mounted.yaml >/dev/null
            cat disk/rules.yaml
            """);

    assertThat(run.exits(0).out()).isEqualTo(cli.run("rules export").out());
  }

  @Test
  void theHistoryKeepsOnlyWholeLines() {
    Cli.Run run =
        onSmallDisk(
            """
            mkdir -p disk/home
            for i in $(seq 204); do echo 1700000000000:help1; done | tee before >disk/home/history
            fill
            printf 'help rules export\\nexit\\n' |
              RATECTL_HOME=$PWD/disk/home TERM=dumb JAVA_TOOL_OPTIONS=-Dratectl.terminals=012 ratectl
            cmp before disk/home/history
            """);

    assertThat(run.exits(0).out()).contains("--revision");
    assertThat(run.err()).doesNotContain("Exception");
  }

  /** Mounts a small file system at {@code disk}, which only the script can see. */
  private Cli.Run onSmallDisk(String script) {
    String prelude =
        """
        mkdir disk
        mount -t tmpfs -o size=64k tmpfs disk
        fill() { cat /dev/zero >disk/filler 2>/dev/null || true; }
        fails() { local code=0; "$@" >/dev/null || code=$?; test $code = 1; }
        """;
    return bash.run(
        "unshare --map-root-user --mount bash -euo pipefail -c \"$1\"", prelude + script);
  }
}
