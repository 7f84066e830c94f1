package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.framework.parsing.ShellWords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the manual as they are printed, in a fresh clone and an empty home. */
class ManualSystemTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\n(.*?)^```");
  private static final Pattern EXITS = Pattern.compile("# exits (\\d+)");

  /** This command is skipped, because it would run the tests from inside a test. */
  private static final String TEST_COMMAND = "mvn verify";

  @TempDir static Path clone;
  private Bash bash;

  @BeforeAll
  static void cloneTheRepository() {
    Bash.in(clone).run("git clone -q \"$1\" ratectl", Cli.checkout()).exits(0);
  }

  @BeforeEach
  void newHome(@TempDir Path home) {
    String cache =
        System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache");
    bash =
        Bash.in(clone.resolve("ratectl"))
            .with("PATH", System.getenv("PATH"))
            .with("HOME", home)
            .with("RATECTL_HOME", home.resolve("ratectl"))
            .with("XDG_CACHE_HOME", cache);
  }

  @AfterEach
  void down() {
    bash.run("\"$1\"/ratectl sandbox down", Bash.PACKAGED).exits(0);
  }

  @Test
  void everyCommandOfTheReadmeWorks() throws IOException {
    assertThat(commands("README.md").get(1)).startsWith(TEST_COMMAND);
    assertThat(Cli.checkout().resolve(".ci/run")).content().contains("\nmvn -B verify\n");

    assertThat(run("README.md")).contains("Sybil resistance", "The sandbox is down");
  }

  @Test
  void everyCommandOfGettingStartedWorks() throws IOException {
    assertThat(run("docs/getting-started.md"))
        .containsSubsequence(
            "RateLimitExceeded", "scraping", "200\n".repeat(5) + "429\n", "203.0.113.7");
  }

  private String run(String page) throws IOException {
    StringBuilder script = new StringBuilder("set +e; trap 'kill $(jobs -p) 2>/dev/null' EXIT\n");
    for (String command : commands(page)) {
      Matcher exits = EXITS.matcher(command);
      if (!command.startsWith(TEST_COMMAND)) {
        script.append(
            "%s\n[ $? = %s ] || { echo 'wrong exit code:' %s; exit 1; }\n"
                .formatted(
                    command,
                    exits.find() ? exits.group(1) : "0",
                    ShellWords.join(List.of(command))));
      }
    }
    return bash.run(script.toString()).exits(0).out();
  }

  private static List<String> commands(String page) throws IOException {
    return BLOCK
        .matcher(Files.readString(Cli.checkout().resolve(page)))
        .results()
        .flatMap(block -> block.group(1).lines())
        .filter(line -> !line.isBlank())
        .toList();
  }
}
