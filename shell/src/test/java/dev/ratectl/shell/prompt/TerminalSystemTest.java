package dev.ratectl.shell.prompt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Bash;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalSystemTest {
  private static final String THEN_WAIT = "; echo \"exit $?\"; sleep 600";

  @TempDir Path home;
  private Cli cli;
  private Bash bash;

  @BeforeEach
  void addProfile() {
    cli = Cli.in(home);
    bash = Bash.in(home);
    addProfile("lab", SharedSandbox.get("rpcUrl"), "");
  }

  @Test
  void thePromptRefusesStandardInputButStillReadsAKeyFile() {
    try (Tmux terminal = Tmux.running(bash, 200, "ratectl")) {
      for (String command :
          List.of(
              "rules replay -",
              "rules validate -",
              "run -",
              "client block --file -",
              "pause --plane chain --dry-run -k -")) {
        terminal
            .awaitLastLine("lab>")
            .enter(command)
            .awaitText("cannot be read at the ratectl prompt");
        terminal.awaitLastLine("lab>").enter("clear");
      }
      terminal.awaitLastLine("lab>").enter("pause --plane chain --dry-run").awaitText("Dry run");
    }
  }

  @Test
  void thePromptFollowsThePauseAndTabCompletes() throws IOException {
    cli.run("rules add checkout --target ip --limit 1 --window 1m").exits(0);
    Files.writeString(home.resolve("my-rules.yaml"), "rules: []");
    try (Tmux terminal = Tmux.running(bash, 120, "ratectl" + THEN_WAIT)) {
      terminal.awaitLastLine("lab>").type("pau").press("Tab").awaitLastLine("lab> pause");
      terminal
          .press("Enter")
          .awaitLastLine("lab (paused)>")
          .enter("resume")
          .awaitText("Resumed")
          .awaitLastLine("lab>");

      terminal.type("chain set --mod").press("Tab").type("t").press("Tab");
      terminal
          .awaitLastLine("lab> chain set --mode token_bucket")
          .press("C-c")
          .awaitLastLine("lab>");
      terminal.type("rules disable ch").press("Tab").awaitLastLine("lab> rules disable checkout");
      terminal
          .press("C-u")
          .type("rules validate my")
          .press("Tab")
          .awaitLastLine("lab> rules validate my-rules.yaml");
      terminal
          .press("C-u")
          .type("profile use l")
          .press("Tab")
          .awaitLastLine("lab> profile use lab");

      terminal.press("C-u").enter("exit").awaitLastLine("exit 0");
    }
  }

  @Test
  void historyIsKeptSearchableAndFreeOfSecrets() throws IOException {
    String key = Files.readString(Path.of(SharedSandbox.get("keypair"))).strip();
    try (Tmux terminal = Tmux.running(bash, 300, "ratectl; ratectl")) {
      terminal
          .awaitLastLine("lab>")
          .enter("version --redis redis://:hunter2@127.0.0.1:1")
          .awaitText("(Java");
      terminal
          .awaitLastLine("lab>")
          .enter("pause -k " + key)
          .awaitText("error:")
          .awaitLastLine("lab>");
      terminal
          .enter("clear")
          .awaitLastLine("lab>")
          .enter("exit")
          .awaitText("exit\nType help")
          .awaitLastLine("lab>");

      terminal
          .press("C-r")
          .type("--red")
          .press("C-e")
          .awaitLastLine("lab> version --redis redis://:***@127.0.0.1:1");
    }
    assertThat(home.resolve("ratectl/history"))
        .content()
        .contains("pause -k ***")
        .doesNotContain("hunter2", key.substring(1, 20));
  }

  @Test
  void ctrlCCancelsACommandSaysWhatWasSentAndKeepsTheShell() {
    try (FaultyProxy node =
            new FaultyProxy(
                SharedSandbox.get("rpcUrl"),
                call -> call.is("sendTransaction") ? call.acceptAndDrop() : call.forward());
        Tmux terminal =
            Tmux.running(bash, 400, "ratectl; ratectl pause -u " + node.url() + THEN_WAIT)) {
      terminal.awaitLastLine("lab>").enter("pause -u " + node.url());
      await().atMost(Duration.ofMinutes(2)).until(() -> node.sent().size() == 1);
      terminal
          .press("C-c")
          .awaitText(node.sent().iterator().next().toString())
          .awaitLastLine("lab>");
      terminal.enter("version").awaitText("(Java").awaitLastLine("lab>").press("C-d");

      await().atMost(Duration.ofMinutes(2)).until(() -> node.sent().size() == 2);
      terminal.press("C-c").awaitLastLine("exit 4");
    }
  }

  @Test
  void aDeclinedConfirmationChangesNothingAtThePromptOrOutsideIt() {
    addProfile("guarded", SharedSandbox.get("rpcUrl"), "--protected");
    String change = "chain set --max-requests 77";
    try (Tmux terminal = Tmux.running(bash, 120, "ratectl; ratectl " + change + THEN_WAIT)) {
      terminal.awaitLastLine("lab>").enter("profile use guarded").awaitLastLine("guarded>");
      terminal
          .enter(change)
          .awaitText("[y/N]")
          .enter("n")
          .awaitText("Declined")
          .awaitLastLine("guarded>");

      terminal
          .enter("clear")
          .enter("exit")
          .awaitText("exit\n")
          .awaitText("[y/N]")
          .enter("")
          .awaitLastLine("exit 1");
    }
    assertThat(cli.json("chain show").get("maxRequests").asInt()).isNotEqualTo(77);
  }

  @ParameterizedTest
  @CsvSource({"xterm, TERM", "dumb, INT"})
  void aSignalDuringAQuestionDeclinesAndRestoresTheTerminal(String type, String signal) {
    addProfile("guarded", SharedSandbox.get("rpcUrl"), "--protected");
    String script =
        """
        before=$(stty -g)
        TERM=%s sh -c 'echo $$ > pid; exec ratectl -p guarded caller block --user bo'
        echo "exit $?"; [ "$(stty -g)" = "$before" ] && echo restored; sleep 600
        """;
    try (Tmux terminal = Tmux.running(bash, 120, script.formatted(type))) {
      terminal.awaitText("[y/N]");
      bash.run("kill -$1 $(cat pid)", signal).exits(0);

      terminal.awaitText("Declined. Nothing was changed.\nexit 1").awaitLastLine("restored");
    }
  }

  @Test
  void aGuidedProfileHidesItsSecretAndYesLeavesNothingForThePrompt() {
    try (Tmux terminal = Tmux.running(bash, 120, "ratectl" + THEN_WAIT)) {
      terminal.awaitLastLine("lab>").enter("profile add").awaitLastLine("Profile name:");
      terminal.press("C-c").awaitText("Nothing was saved").awaitLastLine("lab>");

      terminal.enter("profile add prod").awaitLastLine("Solana URL:").enter("");
      terminal.awaitLastLine("Redis URI:").enter("redis://:hunter2@127.0.0.1:1");
      terminal.awaitLastLine("MongoDB URI:").enter("");
      terminal.awaitLastLine("Namespace, if not the default:").enter("shop");
      terminal.awaitText("except a pause? [y/N]").enter("y").awaitLastLine("lab>");
      assertThat(terminal.screen()).contains("redis://:***@127.0.0.1:1").doesNotContain("hunter2");

      terminal.enter("profile set lab --protected").awaitText("changed protected");
      terminal.awaitLastLine("lab>").enter("caller block --user bo").awaitText("bo? [y/N]");
      terminal.enter("yes").awaitText("Blocked").awaitLastLine("lab>");
      assertThat(terminal.screen()).containsOnlyOnce("error:").doesNotContain("lab>\n");
      terminal.press("C-d").awaitLastLine("exit 0");
    }
    assertThat(home.resolve("ratectl/profiles/prod.profile")).content().contains("hunter2");
    assertThat(home.resolve("ratectl/history")).content().doesNotContain("redis:", "shop", "yes");
  }

  @Test
  void aNarrowWindowKeepsItsWidthAndEveryAddressWhole() {
    try (Tmux terminal = Tmux.running(bash, 50, "ratectl")) {
      terminal
          .awaitLastLine("lab>")
          .enter("doctor --timeout 1m")
          .awaitText("This profile is ready to use");

      assertThat(terminal.screen().lines()).allMatch(line -> line.length() <= 50);
      assertThat(terminal.screen()).contains(SharedSandbox.get("programId"));
    }
  }

  @Test
  void thePromptWarnsOfMainnetInColourWhileTheNodeHangs() throws IOException {
    try (TcpProxy node = new TcpProxy(SharedSandbox.get("rpcUrl"))) {
      node.freeze();
      addProfile("prod", node.uri(), "");
      Path profile = home.resolve("ratectl/profiles/prod.profile");
      Files.writeString(
          profile, Files.readString(profile) + "genesis-hash = " + Cluster.MAINNET.genesisHash());

      try (Tmux terminal = Tmux.running(bash, 120, "ratectl -p prod --timeout 1h")) {
        assertThat(terminal.awaitLastLine("prod [MAINNET]>").screenWithColours())
            .containsPattern("31m.*prod");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bash --norc           | PS1='sh> '; eval "$(ratectl completion bash)"
          zsh -f                | PS1='sh> '; autoload compinit; compinit -uD; eval "$(ratectl completion zsh)"
          fish --no-config -P   | function fish_prompt; echo 'sh> '; end; set fish_autosuggestion_enabled 0; ratectl completion fish > c; source c
          """)
  void eachShellCompletesCommandsChoicesProfilesAndFiles(String shell, String setUp)
      throws IOException {
    Files.writeString(home.resolve("my-rules.yaml"), "rules: []");
    try (Tmux terminal = Tmux.running(bash, 200, shell)) {
      terminal.enter(setUp).awaitLastLine("sh>");
      terminal.type("ratectl rules val").press("Tab").awaitLastLine("sh> ratectl rules validate");
      terminal.type("my").press("Tab").awaitLastLine("sh> ratectl rules validate my-rules.yaml");
      terminal
          .type("-p l")
          .press("Tab")
          .awaitLastLine("sh> ratectl rules validate my-rules.yaml -p lab");
      terminal.press("C-u").type("ratectl pause --plane=w").press("Tab");
      terminal.awaitLastLine("sh> ratectl pause --plane=web2");
    }
  }

  private void addProfile(String name, String url, String more) {
    cli.run(
            "profile add %s -u %s --program-id %s -k %s --redis %s --mongo %s --namespace %s %s"
                .formatted(
                    name,
                    url,
                    SharedSandbox.get("programId"),
                    SharedSandbox.get("keypair"),
                    SharedSandbox.get("redisUri"),
                    SharedSandbox.get("mongoUri"),
                    UUID.randomUUID(),
                    more))
        .exits(0);
  }
}
