package dev.ratectl.shell.prompt;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.ScriptSigner;
import dev.ratectl.shell.commands.chain.support.SimulatedLedger;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PollingWithSignersTest {
  @TempDir Path home;

  @Test
  void pollingRunsNoSignerProgramAndTouchesNoLedger() throws InterruptedException {
    TestOperator operator = TestOperator.in(home);
    operator.cli().run("pause").exits(0);
    ScriptSigner program = ScriptSigner.of(home, operator.limiter().admin());

    try (SimulatedLedger ledger = SimulatedLedger.holding(operator.limiter().admin())) {
      pollUntilPaused(operator.cli().with("RATECTL_KEYPAIR", program));
      pollUntilPaused(operator.cli().with("RATECTL_KEYPAIR", "usb://ledger"));

      assertThat(ledger.packets).isEmpty();
    }
    assertThat(program.runs()).isEmpty();
  }

  private static void pollUntilPaused(Cli cli) throws InterruptedException {
    var nowhere = new PrintWriter(Writer.nullWriter());
    var poller =
        new PromptStatusPoller(
            new ShellSession(
                cli.variables(),
                SessionStreams.withoutInput(nowhere, nowhere),
                (session, words) -> ExitCode.FAILED));
    poller.poll();
    for (int i = 0; i < 1_000 && poller.status().state().isEmpty(); i++) {
      MILLISECONDS.sleep(10);
    }
    assertThat(poller.status().state()).isEqualTo("paused");
  }
}
