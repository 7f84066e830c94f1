package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The transcript provokes the common failures. For the rare ones, this checks that the source still
 * raises each code. The codes of a program's own errors follow from its IDL.
 */
class ErrorCodeCompatibilityTest {
  private static final Pattern RAISED_CODE =
      Pattern.compile("(?:failed\\(|(?:FAILED|UNKNOWN|BAD_INPUT|kind|kind\\(\\)),)\\s*\"(\\w+)\",");

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everyReleasedErrorCodeIsStillRaised(Release release) throws IOException {
    Set<String> raised = new HashSet<>();
    for (String module :
        List.of("shell", "rules/engine", "rules/gateway", "onchain-program/client")) {
      try (Stream<Path> tree = Files.walk(Cli.checkout().resolve(module + "/src/main/java"))) {
        for (Path source : tree.filter(Files::isRegularFile).toList()) {
          RAISED_CODE
              .matcher(Files.readString(source))
              .results()
              .forEach(m -> raised.add(m.group(1)));
        }
      }
    }

    assertThat(release.lines("error-codes.txt")).isNotEmpty().isSubsetOf(raised);
  }
}
