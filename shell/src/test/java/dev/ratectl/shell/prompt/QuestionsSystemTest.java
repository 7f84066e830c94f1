package dev.ratectl.shell.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.shell.Bash;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.output.SessionStreams;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The three kinds of question, in a real terminal and with standard output redirected. */
class QuestionsSystemTest {
  private static final String HOSTILE = "<model.name> $x$ %s \033[2J\u202e";
  private static final String LONG = "Do you agree " + "very ".repeat(60) + "much?";

  /** Asks the questions that its arguments name, and prints the answers on one line. */
  static final class Asker {
    private Asker() {}

    public static void main(String[] kinds) {
      List<String> rows = new ArrayList<>(List.of(HOSTILE));
      IntStream.range(1, 40).forEach(number -> rows.add("caller-" + number));
      List<Object> answers = new ArrayList<>();
      SessionStreams streams = SessionStreams.standard(TerminalPrompter::onStandardError);
      try (Console console = new Console(streams, new SecretMasker(), false)) {
        for (String kind : kinds) {
          String question = kind + " " + (answers.size() + 1) + "?";
          answers.add(
              switch (kind) {
                case "sure" -> console.confirm(question);
                case "long" -> console.confirm(LONG);
                case "name" -> console.ask(question, typed -> typed).orElse("cancelled");
                case "secret" ->
                    console.ask(question, typed -> "*".repeat(typed.length())).orElse("cancelled");
                default -> console.select(question, "NAME", rows, row -> row);
              });
        }
        console.print(text -> text.line(answers.toString()));
      }
    }
  }

  @TempDir Path home;

  @Test
  void onlyYesAndEnterConfirmsAndNothingIsLeftForTheNextQuestion() {
    try (Tmux terminal = asking("sure ".repeat(11), 100, 30, "")) {
      terminal.awaitLastLine("sure 1? [y/N]").enter("y");
      terminal.awaitLastLine("sure 2? [y/N]").enter("YES");
      terminal.awaitLastLine("sure 3? [y/N]").enter("");
      terminal.awaitLastLine("sure 4? [y/N]").enter("1");
      terminal.awaitLastLine("sure 5? [y/N]").enter("yé");
      terminal.awaitLastLine("sure 6? [y/N]").press("y", "C-c");
      terminal.awaitLastLine("sure 7? [y/N]").press("y", "C-d");
      terminal.awaitLastLine("sure 8? [y/N]").press("y", "Escape");
      terminal.awaitLastLine("sure 9? [y/N]").press("y", "C-u", "Enter");
      terminal.awaitLastLine("sure 10? [y/N]").paste("y\ny\n");
      terminal.awaitLastLine("sure 10? [y/N] y y").press("Enter");
      terminal.awaitLastLine("sure 11? [y/N]").press("Up", "DC", "y", "Enter");

      assertEnds(terminal, "[true, true, " + "false, ".repeat(8) + "true]");
    }
  }

  @Test
  void aLongQuestionIsShownWholeInASmallWindow() {
    try (Tmux terminal = asking("long", 32, 6, "")) {
      terminal.awaitText("much? [y/N]").enter("y");

      assertEnds(terminal, "[true]");
      assertThat(terminal.everythingShown()).containsOnlyOnce(LONG);
    }
  }

  @Test
  void aScriptThatWaitsForQuestionsSeesEachOnceAndUnbroken() {
    try (Tmux terminal = asking("sure long sure", 80, 24, "")) {
      Path recording = home.resolve("recording");
      terminal.awaitLastLine("sure 1? [y/N]").recordTo(recording).enter("y");
      terminal.awaitLastLine(LONG + " [y/N]").press("n", "BSpace").enter("yes");
      terminal.awaitLastLine("sure 3? [y/N]").enter("n");

      assertEnds(terminal, "[true, true, false]");
      await().untilAsserted(() -> assertThat(recording).content(UTF_8).contains("restored"));
      assertThat(recording)
          .content(UTF_8)
          .doesNotContain("sure 1?")
          .containsOnlyOnce(LONG + " [y/N] ")
          .containsOnlyOnce("sure 3? [y/N] ");
    }
  }

  @Test
  void anAnswerCanBeCorrectedAndASecretNeverShows() {
    try (Tmux terminal = asking("name secret name", 40, 10, "")) {
      terminal.awaitLastLine("name 1?").press("x", "BSpace").enter("zoë");
      terminal.awaitLastLine("secret 2?").type("hunter2").awaitLastLine("secret 2? *******");
      terminal.press("Enter").awaitLastLine("name 3?").type("a".repeat(50) + "end");
      terminal.awaitLastLine("name 3? …" + "a".repeat(27) + "end").press("Escape");

      assertEnds(terminal, "[zoë, hunter2, cancelled]");
    }
  }

  @Test
  void aListScrollsFiltersAndShowsStrangersTextAsText() {
    try (Tmux terminal = asking("tick tick", 90, 11, "")) {
      terminal.awaitText("> [ ] <model.name> $x$ %s \\u001b[2J\\u202e");
      terminal.press("Down", "Space", "Up", "Up", "Space").awaitText("> [x] caller-39");
      terminal.type("r-2").awaitText("Filter: r-2");
      assertThat(terminal.screen()).containsPattern("> \\[ ] caller-2\\s");
      terminal.press("Space");
      terminal.awaitText("3 of 40 ticked, 5 shown. Filter: r-2").press("Enter");
      terminal.awaitText("tick 2?").awaitText("0 of 40").press("Space", "Escape");

      assertEnds(terminal, "[[caller-1, caller-2, caller-39], []]");
    }
  }

  @Test
  void aDumbTerminalIsAskedInPlainLines() {
    try (Tmux terminal = asking("sure tick sure", 100, 60, "TERM=dumb")) {
      terminal.awaitLastLine("sure 1? [y/N]").enter("y");
      terminal.awaitText("Enter for none:").enter("2 41").awaitText("only the numbers 1 to 40");
      terminal.enter("3, 2").awaitLastLine("sure 3? [y/N]").press("C-d");

      assertEnds(terminal, "[true, [caller-1, caller-2], false]");
    }
  }

  private Tmux asking(String kinds, int columns, int rows, String variables) {
    Bash bash =
        Bash.in(home)
            .with("CLASSPATH", System.getProperty("java.class.path"))
            .with("JAVA", Path.of(System.getProperty("java.home"), "bin", "java"));
    String script =
        """
        before=$(stty -g)
        %s "$JAVA" -Dratectl.terminals=02 '%s' %s > answers
        [ "$(stty -g)" = "$before" ] && echo restored
        sleep 600
        """;
    return Tmux.running(
        bash, columns, rows, script.formatted(variables, Asker.class.getName(), kinds));
  }

  private void assertEnds(Tmux terminal, String answers) {
    terminal.awaitLastLine("restored");
    assertThat(terminal.showsCursor()).isTrue();
    assertThat(home.resolve("answers")).content(UTF_8).isEqualTo(answers + "\n");
  }
}
