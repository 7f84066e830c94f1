package dev.ratectl.shell.prompt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import dev.ratectl.shell.framework.dispatch.CommandDispatcher;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.parsing.ShellWords;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PromptStatusPollerTest {
  @TempDir Path home;

  @Test
  void anotherTerminalCannotChangeThePromptsProfile() {
    Cli other = Cli.in(home);
    other.run("profile add one --namespace one").exits(0);
    var prompt = new OpenPrompt(other);

    other.run("profile add two --namespace two").exits(0);
    other.run("profile use two").exits(0);

    assertThat(prompt.enter("profile show")).contains("one").doesNotContain("two");
    assertThat(prompt.enter("profile list")).contains("one (current)");
    prompt.enter("profile add one --replace --namespace other");
    assertThat(prompt.status().name()).isEqualTo("one");
    prompt.enter("profile remove one");
    assertThat(prompt.status().name()).isEqualTo("ratectl");
    assertThat(other.json("profile list").get("current").asString()).isEqualTo("two");
  }

  @Test
  void aPromptWithNoProfileTakesOneOnlyFromItsOwnCommands() throws IOException {
    Cli other = Cli.in(home);
    var prompt = new OpenPrompt(other);

    other.run("profile add one --namespace one").exits(0);
    prompt.enter("version");
    assertThat(prompt.status().name()).isEqualTo("ratectl");

    prompt.enter("profile add two --namespace two");
    assertThat(prompt.status().name()).isEqualTo("two");
    assertThat(other.json("profile list").get("current").asString()).isEqualTo("one");

    prompt.enter("run " + Files.writeString(home.resolve("script"), "profile use one"));
    assertThat(prompt.status().name()).isEqualTo("one");
  }

  @Test
  void aPauseIsNotMarkedAfterItsResumeWhileThePollIsUnanswered() {
    TestOperator operator = TestOperator.in(home);
    operator.cli().run("pause").exits(0);
    var hangs = new AtomicBoolean();
    try (var node = operator.limiter().proxy(call -> hangs.get() ? call.hang() : call.forward())) {
      var prompt = new OpenPrompt(operator.cli().with("RATECTL_URL", node.url()));
      await().atMost(Duration.ofMinutes(1)).until(() -> prompt.status().state().equals("paused"));

      hangs.set(true);
      prompt.enter("resume --url " + operator.limiter().chain().url());

      assertThat(prompt.status().state()).isEmpty();
    }
  }

  /** The prompt's session and poller, without a terminal. */
  private static final class OpenPrompt {
    private final StringWriter screen = new StringWriter();
    private final ShellSession session;
    private final PromptStatusPoller poller;

    OpenPrompt(Cli cli) {
      var writer = new PrintWriter(screen);
      session =
          new ShellSession(
              cli.variables(),
              SessionStreams.withoutInput(writer, writer),
              new CommandDispatcher(Cli.catalog()));
      poller = new PromptStatusPoller(session);
      poller.poll();
    }

    String enter(String line) {
      screen.getBuffer().setLength(0);
      assertThat(session.run(ShellWords.split(line))).as("%s", screen).isEqualTo(ExitCode.DONE);
      poller.pollAfterCommand();
      return screen.toString();
    }

    PromptStatusPoller.PromptStatus status() {
      return poller.status();
    }
  }
}
