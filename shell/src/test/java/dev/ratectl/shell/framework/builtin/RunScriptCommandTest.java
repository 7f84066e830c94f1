package dev.ratectl.shell.framework.builtin;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunScriptCommandTest {
  private static final String ADD = "profile add a --redis redis://127.0.0.1:1\n";

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void newHome() {
    cli = Cli.in(home);
  }

  @Test
  void aScriptRunsFromAFileFromAtAndFromStandardInput() throws IOException {
    String text = "# Saved on Windows\r\n\r\nversion # twice\r\n  ratectl version\r\n";
    Path script = Files.writeString(home.resolve("a script"), text, UTF_16);

    assertThat(cli.run("-o json run", script).exits(0).out()).hasLineCount(2).startsWith("{");
    assertThat(cli.run("", "@" + script).exits(0).out()).hasLineCount(2);
    assertThat(cli.reading(text).run("-").exits(0).out()).hasLineCount(2);
    assertThat(cli.reading(text).run("").exits(0).out()).hasLineCount(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"versio", "version --nope", "version 'open", "version --timeout x", "run -", "-y"})
  void aBadLineStopsTheScriptBeforeAnyLineRuns(String line) {
    assertThat(cli.reading(ADD + line).run("run -").exits(64).err())
        .startsWith("error: stdin:2: ")
        .contains("No line was run.");

    assertThat(cli.json("profile list").get("profiles")).isEmpty();
  }

  @Test
  void aScriptStopsAtItsFirstFailureWithThatLineAndExitCode() {
    Cli.Run run = cli.reading(ADD + "\nprofile use ghost\nprofile remove a").run("run -").exits(64);

    assertThat(run.err())
        .contains("error: stdin:3: There is no profile \"ghost\"", "Stopped at stdin:3");
    assertThat(cli.json("profile list").get("profiles")).hasSize(1);
  }

  @Test
  void aScriptOfOneCommandDoesNotSayWhereItStopped() {
    assertThat(cli.reading("# One\nprofile use ghost\n").run("run -").exits(64).err())
        .contains("There is no profile")
        .doesNotContain("Stopped");
  }

  @Test
  void aDryRunOfAScriptAppliesToEveryLine() {
    cli.reading(ADD).run("run - --dry-run").exits(0);
    cli.reading(ADD.strip() + " --dry-run=false").run("run - --dry-run").exits(64);

    assertThat(cli.json("profile list").get("profiles")).isEmpty();
  }

  @Test
  void exitEndsAScriptAsItDoesThePrompt() {
    assertThat(cli.reading("version\nexit\nversion\n").run("").exits(0).out()).hasLineCount(1);
  }
}
