package dev.ratectl.shell.commands.chain.wallet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WalletCommandsTest {
  @TempDir Path home;
  private Cli cli;
  private Path key;
  private String address;

  @BeforeEach
  void newWallet() {
    cli = SharedSandbox.seenFrom(home);
    key = home.resolve("key.json");
    address = cli.json("wallet new", key).get("address").asString();
  }

  @Test
  void aKeyComesFromAFileStandardInputOrAVariable() throws IOException {
    String secret = Files.readString(key);

    assertThat(cli.run("wallet address -k", key).out()).isEqualTo(address + "\n");
    assertThat(cli.reading(secret).run("wallet address -k -").out()).isEqualTo(address + "\n");
    assertThat(cli.with("K", secret).run("wallet address -k env:K").out())
        .isEqualTo(address + "\n");
  }

  @Test
  void aKeyFileIsNeverOverwrittenAndADryRunWritesNone() {
    cli.run("wallet new", key).exits(64);
    cli.run("wallet new --dry-run", home.resolve("other.json")).exits(0);

    assertThat(cli.run("wallet address -k", key).out()).isEqualTo(address + "\n");
    assertThat(home.resolve("other.json")).doesNotExist();
  }

  @Test
  void anAirdropArrivesToTheLamport() {
    cli.run("wallet airdrop 5 --dry-run", address).exits(0);
    cli.run("wallet airdrop 1.000000001", address).exits(0);
    cli.run("wallet airdrop 0", address).exits(64);

    assertThat(cli.json("wallet balance -k", key).get("lamports").asLong())
        .isEqualTo(1_000_000_001);
  }
}
