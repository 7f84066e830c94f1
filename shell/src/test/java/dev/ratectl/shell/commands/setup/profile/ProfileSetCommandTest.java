package dev.ratectl.shell.commands.setup.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ProfileSetCommandTest {
  @TempDir Path home;
  private Cli cli;
  private Path file;

  @BeforeEach
  void addProd() {
    cli = Cli.in(home);
    file = home.resolve("ratectl/profiles/prod.profile");
    cli.run("profile add prod --protected -u devnet --redis redis://:hunter2@127.0.0.1:1").exits(0);
  }

  @Test
  void onlyTheSettingsOnItsCommandLineChange() {
    Cli.Run run =
        cli.with("RATECTL_REDIS", "redis://127.0.0.1:2").run("profile set prod -k a.json").exits(0);

    assertThat(run.out()).startsWith("Profile prod: changed keypair.").doesNotContain("hunter2");
    assertThat(run.err()).contains("There is no key file at");
    assertThat(file)
        .content()
        .contains(
            "keypair = " + Path.of("a.json").toAbsolutePath(),
            ":hunter2@127.0.0.1:1",
            Cluster.DEVNET.genesisHash(),
            "protected = true");
    assertThat(cli.json("profile set prod -k a.json").get("changed").asBoolean()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"--protected=false", "--protected false", "--unset protected"})
  void aSettingAndTheProtectionCanBeRemoved(String option) {
    JsonNode result = cli.json("profile set prod --unset redis " + option);

    assertThat(result.get("removed").toString()).isEqualTo("[\"redis\",\"protected\"]");
    assertThat(file).content().contains("protected = false", "devnet").doesNotContain("redis");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          prod                                  | 64 | Give a setting to change
          prod --unset colour                   | 64 | Name one of url,
          prod --unset url -u devnet            | 64 | either --url or --unset url
          prod --unset url --unset redis        | 64 | profile remove prod
          prod --rpc-header 2=X-Key:a           | 64 | matches none
          prdo --namespace a                    | 64 | Did you mean "prod"?
          prod -u testnet                       | 1  | --unset genesis-hash
          prod --namespace a --dry-run          | 0  | Dry run: this would change namespace.
          """)
  void aRefusalOrADryRunChangesNothing(String words, int exitCode, String message)
      throws IOException {
    String before = Files.readString(file);

    Cli.Run run = cli.run("profile set " + words).exits(exitCode);

    assertThat(run.out() + run.err()).contains(message);
    assertThat(file).hasContent(before);
  }

  @Test
  void thePinOutlastsAnUnreachableNodeAndMovesOnlyWhenAsked() {
    assertThat(cli.run("profile set prod --timeout 100ms -u http://127.0.0.1:1").exits(0).err())
        .contains("stays pinned to devnet");
    assertThat(file).content().contains(Cluster.DEVNET.genesisHash());

    cli.run("profile set prod -u testnet --unset genesis-hash").exits(0);
    assertThat(file).content().contains(Cluster.TESTNET.genesisHash());
  }

  @Test
  void aHeaderFollowsItsNodeAndNeverReachesAnother() {
    try (FaultyProxy kept = devnetNode();
        FaultyProxy left = devnetNode();
        FaultyProxy added = devnetNode()) {
      String headers = "profile set prod --rpc-header A:first --rpc-header 2=B:second -u";
      cli.run(headers, kept.url() + "," + left.url()).exits(0);

      Cli.Run run = cli.run("profile set prod -u", added.url() + "," + kept.url()).exits(0);

      assertThat(run.err()).contains("drops 1 of the RPC headers").doesNotContain("second");
      assertThat(file).content().contains("2=A: first").doesNotContain("second");
      assertThat(added.calls())
          .isNotEmpty()
          .allMatch(call -> call.header("A").isEmpty() && call.header("B").isEmpty());
      cli.run("profile set prod --unset url").exits(0);
      assertThat(file).content().startsWith("version = 1").doesNotContain("first");
    }
  }

  @Test
  void addPointsHereAndItsReplaceSaysWhatItDrops() {
    assertThat(cli.run("profile add prod -u testnet").exits(64).err())
        .contains("`profile set prod`");
    assertThat(cli.run("profile add prod -u testnet --replace --dry-run").exits(0).err())
        .contains("would drop these from profile prod: redis, protected.");
    assertThat(cli.run("profile add prod -u testnet --replace").exits(0).err())
        .contains("dropped these from profile prod: redis, protected.", "no longer to devnet");
  }

  private static FaultyProxy devnetNode() {
    return new FaultyProxy(
        "", call -> Reply.result(call.is("getSlot") ? (Object) 1 : Cluster.DEVNET.genesisHash()));
  }
}
