package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Bash;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The source of a release, taken from the git history and built. It is kept in target. */
final class ReleaseCheckout {
  private ReleaseCheckout() {}

  static Path of(Release release) throws IOException {
    Path releases = Files.createDirectories(Cli.checkout().resolve("shell/target/releases"));
    Path checkout = releases.resolve(release.commit());
    if (!Files.exists(checkout.resolve("built"))) {
      Bash bash = Bash.in(releases);
      assertThat(bash.run("git cat-file -e \"$1\"", release.commit()).exitCode())
          .as("This clone lacks the commit of %s. Run: git fetch --unshallow", release)
          .isZero();
      bash.run(
              """
              rm -rf "$2"; mkdir "$2"; cd "$2"
              git -C "$1" archive "$2" | tar -x
              mvn -B -q -Dquick -Dmaven.test.skip=true -pl shell,rules/spring-boot-starter -am package
              touch built
              """,
              Cli.checkout(),
              release.commit())
          .exits(0);
    }
    return checkout;
  }
}
