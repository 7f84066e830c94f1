package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms are those of {@code parse_signer_source} in Agave's solana-clap-utils. */
class SignerUriTest {
  private static final Keypair KEY = Keypair.generate();

  @TempDir Path home;
  private Path file;
  private Cli cli;

  @BeforeEach
  void saveTheKey() {
    file = home.resolve("id.json");
    KeyFiles.write(KEY, file);
    cli = Cli.in(home);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"file:ABS", "file://ABS", "FILE://localhostABS", "file:REL", "file:ABS?key=0#x"})
  void aFileUriIsReadFromAnOptionTheSolanaConfigurationOrAProfile(String form) throws IOException {
    Path relative = Path.of("").toAbsolutePath().relativize(file);
    String uri = form.replace("ABS", file.toString()).replace("REL", relative.toString());

    assertFindsTheKey(cli.run("wallet address -k", uri));
    configureSolanaCli(uri);
    assertFindsTheKey(cli.run("wallet address"));
    cli.run("profile add prod -k", uri).exits(0);
    assertThat(cli.json("profile show").at("/settings/keypair").asString())
        .isEqualTo(file.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"stdin:", "stdin://", "STDIN:"})
  void stdinIsStandardInput(String uri) throws IOException {
    Cli piped = cli.reading(Files.readString(file));

    assertFindsTheKey(piped.run("wallet address -k", uri));
    configureSolanaCli(uri);
    assertFindsTheKey(piped.run("wallet address"));
    assertThat(cli.run("profile add prod -k", uri).exits(64).err()).contains("standard input");
  }

  @Test
  void standardInputIsReadOnceUnderBothOfItsNames() throws IOException {
    TestOperator operator = TestOperator.in(home);
    String admin = Files.readString(operator.keyFile(operator.limiter().admin()));

    operator.cli().reading(admin).run("pause --dry-run -k - --fee-payer stdin:").exits(0);
  }

  @ParameterizedTest
  @CsvSource({
    "prompt:, solana-keygen recover",
    "prompt://?key=0/0, solana-keygen recover",
    "ASK, solana-keygen recover",
    "usb://trezor?key=0, hardware wallet",
    "usb://ledger/0/0, chosen with ?key=",
    "usb://ledger/0, chosen with ?key=",
    "file://id.json, names no file",
  })
  void anUnusableSignerIsExplained(String uri, String explanation) throws IOException {
    assertThat(cli.run("profile add prod -k", uri).exits(64).err()).contains(explanation);
    assertThat(cli.run("wallet address -k", uri).exits(64).err()).contains(explanation);
    configureSolanaCli(uri);
    assertThat(cli.run("wallet address").exits(64).err()).contains(explanation);
  }

  @Test
  void anUnsupportedSignerDoesNotStopACommandThatSignsNothing() throws IOException {
    TestOperator.in(home).addProfile("keyless");
    configureSolanaCli("usb://trezor");

    assertThat(cli.run("status -p keyless -o json").exits(0).out()).contains("usb://trezor");
  }

  private void configureSolanaCli(String key) throws IOException {
    Path folder = Files.createDirectories(home.resolve(".config/solana/cli"));
    Files.writeString(folder.resolve("config.yml"), "keypair_path: \"" + key + "\"\n");
  }

  private static void assertFindsTheKey(Cli.Run run) {
    assertThat(run.exits(0).out()).contains(KEY.toString());
  }
}
