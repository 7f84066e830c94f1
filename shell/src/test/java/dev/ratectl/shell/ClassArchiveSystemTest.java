package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The class-data archive, on a copy of the packaged folder whose path has a space. */
class ClassArchiveSystemTest {
  @TempDir Path temp;
  private Bash bash;

  @BeforeEach
  void unpack() {
    bash = Bash.in(temp).with("XDG_CACHE_HOME", temp.resolve("cache"));
    bash.run("cp -Rp \"$1/..\" 'my tools'; rm -rf 'my tools'/archive*", Bash.PACKAGED).exits(0);
  }

  @Test
  void anyCommandExceptPauseBuildsTheArchiveInTheBackground() {
    Bash user = bash.with("RATECTL_ARCHIVE", "on");

    user.run("'my tools/bin/ratectl' pause --help").exits(0);
    assertThat(startsFromArchive(bash)).isFalse();
    assertThat(temp.resolve("my tools")).isDirectoryNotContaining("glob:**/archive*");

    user.run("'my tools/bin/ratectl' version").exits(0);
    await()
        .atMost(Duration.ofMinutes(5))
        .until(() -> Files.exists(temp.resolve("my tools/archive")));
    assertThat(startsFromArchive(bash)).isTrue();
    assertThat(temp.resolve("ratectl/profiles")).doesNotExist();
  }

  @Test
  void anArchiveThatIsDamagedOrFromAnotherJavaOrOtherJarsIsSilentlyIgnored() throws Exception {
    Bash newest = bash.with("JAVA_HOME", InstallSystemTest.newestJava());
    newest.run("'my tools/libexec/make-archive'").exits(0);

    assertThat(startsFromArchive(newest)).isTrue();
    assertThat(startsFromArchive(bash.with("JAVA_HOME", System.getProperty("java.home"))))
        .isEqualTo(Runtime.version().feature() == 25);

    // An upgrade that is unpacked over the old folder keeps a jar's date, and perhaps its size.
    bash.run("cp -p \"$1/../lib/ratectl.jar\" 'my tools/lib'", Bash.PACKAGED).exits(0);
    assertThat(startsFromArchive(newest)).isFalse();

    bash.run("cd 'my tools/archive'; touch begun; rm -f classes.jsa; echo junk >classes.jsa")
        .exits(0);
    assertThat(startsFromArchive(newest)).isFalse();
  }

  private static boolean startsFromArchive(Bash user) {
    Cli.Run run =
        user.with("JAVA_OPTS", "-Xlog:class+load:file=loaded.txt::filecount=0")
            .run("'my tools/bin/ratectl' version")
            .exits(0);
    assertThat(run.out()).startsWith("ratectl ").hasLineCount(1);
    assertThat(run.err()).isEmpty();
    // Java 17 cannot archive a jar whose path has a space. So check a JDK class that the JDK's
    // default archive lacks.
    String markerClass = run.out().contains("(Java 17") ? "CountDownLatch" : "shell.Ratectl";
    return user.run("grep \"$1 source\" loaded.txt", markerClass).exits(0).out().contains("shared");
  }
}
