package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How {@code usb://ledger} finds a device and a key. {@link LedgerSigningTest} signs with it. */
class LedgerDeviceTest {
  private final SimulatedLedger ledger = SimulatedLedger.holding(Keypair.generate());
  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void startWithNoProfile() {
    cli = Cli.in(home);
  }

  @AfterEach
  void unplug() {
    ledger.close();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "usb://ledger, 44'/501'",
        "usb://ledger?key=7, 44'/501'/7'",
        "usb://ledger?key=0/0, 44'/501'/0'/0'",
        "USB://Ledger/?key=2147483647'/1', 44'/501'/2147483647'/1'"
      })
  void aUriNamesTheSameKeyAsInTheSolanaCliWhereverItIsGiven(String uri, String path)
      throws IOException {
    String address = ledger.keyAt(path).toString();
    Path folder = Files.createDirectories(home.resolve(".config/solana/cli"));

    assertThat(cli.run("wallet address -k", uri).exits(0).out()).contains(address);
    Files.writeString(folder.resolve("config.yml"), "keypair_path: \"" + uri + "\"\n");
    assertThat(cli.run("wallet address").exits(0).out()).contains(address);
    Files.delete(folder.resolve("config.yml"));
    cli.run("profile add prod -k", uri).exits(0);
    assertThat(cli.run("wallet address").exits(0).out()).contains(address);
  }

  @Test
  void theRequestForAKeyHasTheBytesThatTheSolanaCliSends() {
    cli.run("wallet address -k usb://ledger?key=1/2").exits(0);

    assertThat(ledger.packets)
        .last()
        .isEqualTo(
            "0101050000"
                + "0016"
                + "e005000011"
                + "048000002c800001f58000000180000002"
                + "00".repeat(35));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"?key=", "?key=0/0/0", "?key=-1", "?key=2147483648", "?account=0", "/short", "x"})
  void aMalformedUriIsBadInput(String rest) {
    cli.run("wallet address -k", "usb://ledger" + rest).exits(64);

    assertThat(ledger.packets).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "LOCKED, Enter its PIN",
    "ON_DASHBOARD, The Solana app is not open",
    "IN_ANOTHER_APP, The Solana app is not open",
    "NO_PERMISSION, udev rules",
    "GARBLED, unexpected reply"
  })
  void aDeviceThatCannotBeUsedIsExplained(SimulatedLedger.State state, String explanation) {
    ledger.state = state;

    assertThat(cli.run("wallet address -k usb://ledger").exits(1).err()).contains(explanation);
  }

  @Test
  void aMissingDeviceIsExplained() {
    assertThat(cli.run("wallet address -k usb://ledger/" + Keypair.generate()).exits(1).err())
        .contains("is not connected", "usb://ledger/" + ledger.keyAt("44'/501'"));
    ledger.close();
    assertThat(cli.run("wallet address -k usb://ledger").exits(1).err())
        .contains("No Ledger is connected");
  }

  @Test
  void aWalletIdChoosesAmongSeveralDevices() {
    Keypair key = Keypair.generate();
    try (SimulatedLedger second = SimulatedLedger.holding(key)) {
      String uri = "usb://ledger/" + second.keyAt("44'/501'") + "?key=0/0";

      assertThat(cli.run("wallet address -k usb://ledger?key=0/0").exits(64).err()).contains(uri);
      assertThat(cli.run("wallet address -k", uri).exits(0).out()).contains(key.toString());
      ledger.state = SimulatedLedger.State.LOCKED;
      assertThat(cli.run("wallet address -k", uri).exits(0).out()).contains(key.toString());
    }
  }
}
