package dev.ratectl.shell.framework.parsing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  private Cli cli;

  @BeforeEach
  void newHome(@TempDir Path home) {
    cli = Cli.in(home);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          pasue                                 | Did you mean "pause"?
          profile lsit                          | Did you mean "list"?
          rollback                              | Did you mean "rules rollback"?
          profile                               | needs one of: add, set, use, list, show, remove
          profile add a --protectd              | Did you mean "--protected"?
          profile add a --redis                 | --redis needs a value
          profile add a --reason -y             | --reason needs a value
          profile add                           | needs NAME
          profile add a b                       | does not expect "b"
          profile add ../a                      | is not a valid profile name
          --protected profile add a             | own options go after it
          profile list --timeout 0              | must be more than zero
          profile list --timeout -5             | --timeout:
          profile list --timeout 1s --timeout 2 | given twice
          profile list --yes=perhaps            | neither true nor false
          profile list --debug                  | has no option --debug
          profile list -vy                      | has no option -vy
          help profil                           | Did you mean "profile"?
          @missing.ratectl                      | missing.ratectl
          """)
  void aMistakeExits64WithItsCauseInTextAndInJson(String line, String cause) {
    Cli.Run text = cli.run(line).exits(64);
    Cli.Run json = cli.run("-o json " + line).exits(64);

    assertThat(text.out()).isEmpty();
    assertThat(text.err()).startsWith("error: ").contains(cause).hasLineCount(1);
    assertThat(json.json().at("/error/code").asString()).isNotEmpty();
    assertThat(json.json().at("/error/message").asString()).contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-o json profile list",
        "profile --output=json list",
        "profile list -ojson",
        "profile list --output JSON"
      })
  void aGlobalOptionIsAcceptedAnywhere(String line) {
    assertThat(cli.run(line).exits(0).json().has("profiles")).isTrue();
  }

  @Test
  void anOptionOverridesItsVariable() {
    Cli json = cli.with("RATECTL_OUTPUT", "json");

    assertThat(json.run("version").out()).startsWith("{");
    assertThat(json.run("version -o text").out()).startsWith("ratectl 1.");
  }

  @Test
  void aBadVariableIsNamed() {
    assertThat(cli.with("RATECTL_TIMEOUT", "soon").run("version").exits(64).err())
        .startsWith("error: RATECTL_TIMEOUT: ");
  }

  @Test
  void helpAnswersAtEveryLevel() {
    assertThat(cli.run("--help").exits(0).out()).contains("Start here");
    assertThat(cli.run("profile -h").exits(0).out()).contains("profile remove");
    assertThat(cli.run("profile add --help").exits(0).out())
        .isEqualTo(cli.run("help profile add").out())
        .contains("--protected", "ratectl profile add staging");
    assertThat(cli.run("help options").exits(0).out()).contains("--dry-run", "Exit codes");
  }

  @Test
  void aStackTraceNeedsVerbose() {
    assertThat(cli.run("profile use ghost").err()).doesNotContain("    at ");
    assertThat(cli.run("profile use ghost -v").err()).contains("    at dev.ratectl");
  }

  @Test
  void wordsAreSplitAsAShellSplitsThem() {
    assertThat(ShellWords.split("a \"b c\" 'd \"e' f\\ g h#i \"j\\\"\\n\" '' --k=\"l m\" # rest"))
        .containsExactly("a", "b c", "d \"e", "f g", "h#i", "j\"\\n", "", "--k=l m");
  }

  @Property(seed = "1", tries = 300)
  void joinedWordsSplitBackUnchanged(
      @ForAll @Size(max = 5) List<@StringLength(max = 8) String> words) {
    assertThat(ShellWords.split(ShellWords.join(words))).isEqualTo(words);
  }
}
