package dev.ratectl.shell.commands.setup.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfileGuideTest {
  private static final String REDIS = "redis://app:hunter2@127.0.0.1:1";

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void newHome() {
    cli = Cli.in(home);
  }

  @Test
  void aWrongAnswerIsAskedAgainAndAPlaneCanBeSkipped() {
    String wrong = "http://app:hunter2@127.0.0.1:1";
    Cli.Run run =
        cli.answering("a/b", "none", "prod", "", wrong, REDIS, "", "shop", "maybe", "y")
            .run("profile add")
            .exits(0);

    assertThat(run.err())
        .containsSubsequence("not a valid profile name", "reserved", "error: --redis", "y or n")
        .doesNotContain("hunter2", "Key file");
    assertThat(file("prod"))
        .hasContent("version = 1\nredis = " + REDIS + "\nnamespace = shop\nprotected = true\n");
  }

  @Test
  void itSavesWhatTheOptionsWould() {
    String url = "http://127.0.0.1:1";
    Cli.Run guided =
        cli.answering(url, "3=X-Key: abc", "X-Key: abc", "", "-", "a.json", "", "")
            .run("profile add guided --protected --timeout 100ms")
            .exits(0);
    cli.run(
            "profile add typed --protected --timeout 100ms --rpc-header 'X-Key: abc' -k a.json -u",
            url)
        .exits(0);

    assertThat(guided.err()).contains("There is no key file at");
    assertThat(file("guided")).hasSameTextualContentAs(file("typed"));
  }

  @Test
  void cancellingOrSkippingEverythingWritesNothing() {
    assertThat(cli.answering("prod", "", REDIS).run("profile add").exits(1).err())
        .contains("Nothing was saved");
    cli.answering("", "").run("profile add prod").exits(64);

    assertThat(home).isEmptyDirectory();
  }

  @Test
  void scriptsAndVariablesAreNeverAsked() {
    Cli operator = cli.answering("", REDIS, "", "", "n");

    assertThat(operator.reading("version\nprofile add").run("run -").exits(64).err())
        .contains("needs NAME", "No line was run");
    assertThat(operator.reading("profile add a").run("run -").exits(64).err())
        .contains("needs a target");
    assertThat(operator.with("RATECTL_REDIS", REDIS).run("profile add a").exits(0).err()).isEmpty();
    assertThat(operator.run("profile add a").exits(64).err())
        .contains("`profile set a`")
        .hasLineCount(1);
  }

  private Path file(String name) {
    return home.resolve("ratectl/profiles/" + name + ".profile");
  }
}
