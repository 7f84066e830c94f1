package dev.ratectl.shell.commands.setup.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ProfileCommandsTest {
  @TempDir Path home;
  private Cli cli;
  private Path file;

  @BeforeEach
  void addProd() {
    cli = Cli.in(home);
    file = home.resolve("ratectl/profiles/prod.profile");
    cli.run("profile add prod --protected --redis redis://app:pw@127.0.0.1:1 -k admin.json")
        .exits(0);
  }

  @Test
  void aProfileIsPrivateAndKeepsItsKeyByAnAbsolutePath() throws IOException {
    JsonNode shown = cli.json("profile show");

    assertThat(shown.get("protected").asBoolean()).isTrue();
    assertThat(shown.at("/settings/redis").asString()).isEqualTo("redis://app:***@127.0.0.1:1");
    assertThat(Path.of(shown.at("/settings/keypair").asString())).isAbsolute();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void aSecondProfileIsNotCurrentUntilItIsUsed() {
    cli.run("profile add test --redis redis://127.0.0.1:2").exits(0);
    assertThat(cli.json("profile list").get("current").asString()).isEqualTo("prod");

    cli.run("profile use test").exits(0);
    assertThat(cli.json("profile show").get("name").asString()).isEqualTo("test");
    assertThat(cli.json("profile show -p prod").get("name").asString()).isEqualTo("prod");

    cli.run("profile remove test").exits(0);
    assertThat(cli.json("profile list").get("current").isNull()).isTrue();
  }

  @Test
  void addingAgainIsSafeButOverwritingNeedsReplace() {
    cli.run("profile add prod --protected --redis redis://app:pw@127.0.0.1:1 -k admin.json")
        .exits(0);
    cli.run("profile add prod --redis redis://127.0.0.1:2").exits(64);
    assertThat(cli.json("profile show").get("protected").asBoolean()).isTrue();

    cli.run("profile add prod --replace --redis redis://127.0.0.1:2").exits(0);
    assertThat(cli.json("profile show").get("protected").asBoolean()).isFalse();
  }

  @Test
  void formatVersionOneOpens() throws IOException {
    Files.writeString(
        file,
        """
        version = 1
        url = http://127.0.0.1:8899
        namespace = shop
        genesis-hash = EtWTRABZaYq6iMfeYKouRu166VU2xqa1wcaWoxPkrZBG
        protected = true
        """);

    JsonNode shown = cli.json("profile show");
    assertThat(shown.at("/settings/namespace").asString()).isEqualTo("shop");
    assertThat(shown.get("genesisHash").asString()).startsWith("EtWTRAB");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{\"url\": 1}",
        "version = \"1\"\nprotected = false",
        "version = 1\nurl = http://127.0",
        "version = 1\nulr = x\nprotected = false",
        "version = 1\nprotected = true\nprotected = false"
      })
  void aDamagedProfileGetsOneSentenceAndCanBeReplaced(String text) throws IOException {
    Files.writeString(file, text);

    assertThat(cli.run("profile show").exits(64).err())
        .hasLineCount(1)
        .contains(file + " is damaged", "profile add prod --replace");
    assertThat(cli.run("profile list").exits(0).err()).contains("warning: " + file);
    cli.run("profile add prod --replace --redis redis://127.0.0.1:2").exits(0);
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Files.writeString(file, "version = 3\n");

    assertThat(cli.run("profile show").exits(64).err()).contains("needs a newer ratectl");
  }

  @Test
  void variablesCanReplaceOptions() {
    JsonNode added =
        cli.with("RATECTL_REDIS", "redis://127.0.0.1:2")
            .with("RATECTL_NAMESPACE", "lost")
            .json("profile add shop --namespace shop");

    assertThat(added.at("/settings/redis").asString()).isEqualTo("redis://127.0.0.1:2");
    assertThat(added.at("/settings/namespace").asString()).isEqualTo("shop");
  }

  @Test
  void anAddressInPlaceOfAKeyIsNotTakenForAPath() {
    String address = Keypair.generate().toString();
    cli.run("profile add watcher -k", address).exits(0);

    assertThat(cli.json("wallet address -p watcher").get("address").asString()).isEqualTo(address);
  }
}
