package dev.ratectl.shell.commands.chain.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import dev.ratectl.shell.commands.chain.support.SimulatedLedger.Choice;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cases of {@link LedgerSigningTest} that take seconds. */
class LedgerSigningSystemTest {
  private static final String URI = "usb://ledger?key=0/0";

  @TempDir Path home;
  private TestOperator operator;
  private SimulatedLedger ledger;
  private Cli cli;

  @BeforeEach
  void plugIn() {
    operator = TestOperator.in(home);
    ledger = SimulatedLedger.holding(operator.limiter().admin());
    cli = operator.cli().with("RATECTL_KEYPAIR", URI);
  }

  @AfterEach
  void unplug() {
    ledger.close();
  }

  @Test
  void thePersonMayTakeLongerThanTheTimeout() {
    var shownAt = new AtomicLong();
    ledger.person =
        number -> {
          shownAt.compareAndSet(0, System.nanoTime());
          return System.nanoTime() - shownAt.get() < Duration.ofMillis(3_100).toNanos()
              ? Choice.WAIT
              : Choice.APPROVE;
        };

    cli.run("pause --timeout 3s").exits(0);
  }

  @Test
  void aCommandWithAnotherKeyLoadsNoneOfIt() throws IOException, InterruptedException {
    ProcessBuilder pause = operator.cli().asProcess("pause").redirectErrorStream(true);
    pause.command().addAll(1, List.of("-verbose:class", "-XX:TieredStopAtLevel=1"));
    Process process = pause.start();

    String loaded = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).isZero();
    assertThat(loaded.lines().map(line -> line.replaceFirst(" source: .*", "")))
        .anyMatch(line -> line.endsWith(".KeyLoader"))
        .noneMatch(
            line ->
                line.matches(
                    "(?i).*(hid4java|com\\.sun\\.jna|chain\\.ledger|LedgerPrompt|ProgramSigner).*"));
  }

  @Test
  void aGuardRefusesALedgerBecauseItCouldNotPauseUnattended() {
    assertThat(cli.run("guard --pause-above 5000/1m").exits(64).err())
        .contains("cannot use a Ledger");
  }

  @Test
  void aLedgerCanPayForAComparison() {
    try (SimulatedLedger payer =
        SimulatedLedger.holding(KeyFiles.read(Path.of(SharedSandbox.get("keypair"))))) {
      String uri = "usb://ledger/" + payer.keyAt("44'/501'") + "?key=0/0";

      SharedSandbox.seenFrom(home.resolve("other"))
          .run("compare --requests 2 --yes -k", uri)
          .exits(0);

      assertThat(payer.shown.size())
          .as("a funding and a refund for each wallet")
          .isPositive()
          .isEven();
    }
  }
}
