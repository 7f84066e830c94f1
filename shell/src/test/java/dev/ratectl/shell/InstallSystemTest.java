package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstallSystemTest {
  private static final String DEMO = "trap '\"$1\" sandbox down' EXIT; \"$1\" demo";

  @TempDir Path temp;
  private Bash bash;

  @BeforeEach
  void newFolder() {
    bash = Bash.in(temp).with("PATH", System.getenv("PATH"));
  }

  @Test
  void theArchiveRunsThroughALinkFromAPathWithSpacesOnTheNewestJava() throws IOException {
    bash.run(
            "mkdir 'my tools'; tar -xzf \"$1\"/shell/target/ratectl-*.tar.gz -C 'my tools';"
                + " ln -s 'my tools'/ratectl-*/bin/ratectl link",
            Cli.checkout())
        .exits(0);
    Bash newcomer = emptyHome().with("JAVA_HOME", newestJava());

    assertThat(newcomer.run("./link --version").exits(0).out())
        .containsPattern("Java (2[5-9]|[3-9])");
    Cli.Run demo = newcomer.run(DEMO, "./link").exits(0);

    assertThat(demo.out()).contains("$ ratectl compare");
    assertThat(demo.err()).doesNotContainIgnoringCase("warning");
    assertThat(temp.resolve("empty home/.local/share/ratectl/sandbox/admin.json")).exists();
  }

  @Test
  void anInstallFromAGitUrlOutlivesItsCloneAndServesTheAction() throws IOException {
    bash.run(
            "git clone -q \"file://$1\" clone; clone/scripts/install --prefix 'a prefix/ratectl'",
            Cli.checkout())
        .exits(0);

    Bash runner =
        bash.with("RUNNER_TEMP", temp.resolve("a prefix"))
            .with("GITHUB_OUTPUT", temp.resolve("output"))
            .with("GITHUB_STEP_SUMMARY", temp.resolve("summary"))
            .with("ACCEPTED", "0 2");
    String action = "clone/.github/actions/ratectl/run.sh run";
    runner.with("SCRIPT", "version --reason '$(touch pwned)'").run(action).exits(0);
    runner.with("SCRIPT", "versoin").with("TITLE", "A typo").run(action).exits(64);
    assertThat(temp.resolve("output")).content().containsSubsequence("exit-code=0", "exit-code=64");
    assertThat(temp.resolve("summary"))
        .content()
        .containsSubsequence("    ratectl 1.", "### A typo", "    error: ", "versoin");
    assertThat(temp.resolve("pwned")).doesNotExist();

    bash.run("rm -rf clone").exits(0);
    assertThat(emptyHome().run(DEMO, "a prefix/ratectl/bin/ratectl").exits(0).out())
        .contains("$ ratectl compare");
  }

  @Test
  void theLibrariesHaveSourceAndJavadocJars() {
    for (String library :
        new String[] {"onchain-program/client", "rules/engine", "rules/spring-boot-starter"}) {
      assertThat(Cli.checkout().resolve(library).resolve("target"))
          .isDirectoryContaining("glob:**-sources.jar")
          .isDirectoryContaining("glob:**-javadoc.jar");
    }
  }

  @Test
  void aToolThatIsMissingOrTooOldGetsOneSentence() throws IOException {
    String ratectl = Bash.PACKAGED.resolve("ratectl").toString();
    String install = Cli.checkout().resolve("scripts/install") + " --prefix prefix";
    bash.run(
            "mkdir bin; for tool in bash dirname mkdir ln readlink rm; do ln -s \"$(command -v $tool)\" bin; done")
        .exits(0);
    Bash bare = emptyHome().with("PATH", temp.resolve("bin")).with("JAVA_HOME", "");

    assertOneSentence(bare, ratectl, "Java is not on PATH: install Java 17");
    assertOneSentence(bare, install, "install JDK 17");
    pretend("java", "java version \"1.8.0_402\"");
    assertOneSentence(bare, ratectl, "Java 8 is too old");

    Bash withJava = bare.with("JAVA_HOME", System.getProperty("java.home"));
    assertOneSentence(withJava, install, "Maven is not on PATH");
    pretend("mvn", "Apache Maven 3.5.4");
    assertOneSentence(withJava, install, "Maven 3.5.4 is too old");

    assertOneSentence(withJava, ratectl + " sandbox up", "install Node.js 20");
    pretend("node", "v18.19.0");
    assertOneSentence(withJava, ratectl + " sandbox up", "Node.js v18.19.0 is too old");
  }

  private static void assertOneSentence(Bash user, String command, String cause) {
    assertThat(user.run(command).exits(1).err())
        .hasLineCount(1)
        .startsWith("error: ")
        .contains(cause);
  }

  private void pretend(String program, String version) throws IOException {
    Path file =
        Files.writeString(
            temp.resolve("bin").resolve(program), "#!/bin/sh\necho '" + version + "'\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private Bash emptyHome() throws IOException {
    Bash user = bash.with("HOME", Files.createDirectories(temp.resolve("empty home")));
    for (String variable :
        new String[] {
          "RATECTL_HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"
        }) {
      user = user.with(variable, "");
    }
    return user;
  }

  /** From the variable, or else where Debian keeps its JDKs. */
  static Path newestJava() throws IOException {
    String named = System.getenv("RATECTL_TEST_NEWEST_JAVA");
    if (named != null) {
      return Path.of(named);
    }
    try (Stream<Path> jdks = Files.list(Path.of("/usr/lib/jvm"))) {
      return jdks.filter(jdk -> jdk.getFileName().toString().contains("-25"))
          .findFirst()
          .orElseThrow(
              () -> new AssertionError("Set RATECTL_TEST_NEWEST_JAVA to the home of Java 25."));
    }
  }
}
