package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A seed phrase is refused wherever a key is expected, and no word of it is shown or stored. */
class SeedPhraseTest {
  private static final String PHRASE =
      "ozone drill grab fiber curtain grace pudding thank cruise elder eight picnic";

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void newHome() {
    cli = Cli.in(home);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pause --keypair '@'",
        "pause --keypair @",
        "pause '--keypair=@'",
        "pause --keypair=@ --dry-run",
        "pause '-k@'",
        "pause -k@",
        "-k @ pause",
        "-k '@'",
        "help -k @",
        "pause -k 'env:@'",
        "pause -k 'file:@'",
        "pause -k 'prompt://@'",
        "pause -o json --fee-payer '@'",
        "pause --sign-only --nonce-authority @",
        "client block -k @",
        "wallet new '@'",
        "chain guardian set '@'",
        "chain admin propose @",
        "limiter show --owner @",
        "program deploy --program-keypair '@'",
        "profile add prod --keypair '@'",
        "profile add --fee-payer @",
        "'@'",
        "@",
      })
  void onACommandLineOrInAScript(String template) {
    String line = template.replace("@", PHRASE);

    assertRefused(cli, line);
    assertRefused(cli.reading(line), "run -");
    assertThat(home.resolve("ratectl/profiles")).doesNotExist();
  }

  @Test
  void withHyphensInPlaceOfSpaces() {
    assertRefused(cli, "profile add prod --keypair " + PHRASE.replace(' ', '-'));
  }

  @Test
  void inAVariableAFileOrStandardInput() throws IOException {
    assertRefused(cli.with("RATECTL_KEYPAIR", PHRASE), "wallet address");
    assertRefused(cli.with("RATECTL_FEE_PAYER", PHRASE), "profile add prod");
    assertRefused(cli.with("KEY", PHRASE), "wallet address -k env:KEY");
    assertRefused(cli.reading(PHRASE), "wallet address -k -");
    for (String text : List.of(PHRASE, "[\"" + PHRASE.replace(" ", "\", \"") + "\"]")) {
      assertRefused(cli, "wallet address -k " + Files.writeString(home.resolve("key"), text));
    }
  }

  @Test
  void withAMistypedWord() {
    assertRefused(cli, "wallet address -k '" + PHRASE.replace("grace", "gr4ce") + "'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1. ozone 2. drill 3. grab 4. fiber 5. curtain 6. grace 7. pudding 8. thank 9. cruise 10. elder 11. eight 12. picnic",
        "OZONE,drill,grab,fiber,curtain,grace,pudding,thank,cruise,elder,eight,picnic",
        "ábaco abdomen abeja abierto abogado abono aborto abrazo abrir abuelo abuso acabar",
        "的\u3000一\u3000是\u3000在\u3000不\u3000了\u3000有\u3000和\u3000人\u3000这\u3000中\u3000大",
      })
  void inAnotherLayoutOrLanguage(String phrase) {
    assertRefused(cli, "wallet address -k " + phrase);
    assertRefused(cli, "wallet address -k '" + phrase + "'");
  }

  @Test
  void inTheSolanaCliConfiguration() throws IOException {
    Path folder = Files.createDirectories(home.resolve(".config/solana/cli"));
    Files.writeString(folder.resolve("config.yml"), "keypair_path: " + PHRASE);

    assertThat(assertRefused(cli, "wallet address")).contains("config.yml");
  }

  @Test
  void inAProfileThatAnEarlierReleaseSavedAsAPath() throws IOException {
    Files.writeString(
        Files.createDirectories(home.resolve("ratectl/profiles")).resolve("old.profile"),
        "version = 1\nkeypair = /home/me/" + PHRASE + "\nprotected = false\n");

    assertThat(assertRefused(cli, "wallet address -p old")).contains("profile old");
    for (String line : List.of("profile show old", "profile list -o json")) {
      assertThat(cli.run(line).exits(0).out())
          .contains("seed phrase")
          .doesNotContain(PHRASE.split(" "));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"My Solana Keys/admin key.json", PHRASE})
  void aFileWithSpacesInItsNameIsStillRead(String name) {
    Keypair key = Keypair.generate();
    KeyFiles.write(key, home.resolve(name));

    cli.run("profile add prod -k", home.resolve(name)).exits(0);

    assertThat(cli.run("wallet address").exits(0).out()).contains(key.toString());
    assertThat(cli.run("profile show").out()).contains(name);
  }

  @Test
  void aSentenceWithoutItsQuotesIsNotCalledASeedPhrase() {
    String line = "pause --reason bots are back and they keep draining the main pool every night";

    assertThat(cli.run(line).exits(64).err()).contains("does not expect \"are\"");
  }

  private static String assertRefused(Cli user, String line) {
    Cli.Run run = user.run("--verbose " + line).exits(64);
    assertThat(run.out() + run.err()).contains("seed phrase").doesNotContain(PHRASE.split(" "));
    return run.err();
  }
}
