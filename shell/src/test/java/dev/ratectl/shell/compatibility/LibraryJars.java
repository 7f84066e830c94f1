package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the jars of the three published libraries in a checkout that has been built. */
final class LibraryJars {
  private static final List<String> MODULES =
      List.of("onchain-program/client", "rules/engine", "rules/spring-boot-starter");

  private LibraryJars() {}

  static List<Path> classes(Path checkout) throws IOException {
    return find(checkout, ".*(?<!-sources|-javadoc|-tests)\\.jar");
  }

  static List<Path> javadoc(Path checkout) throws IOException {
    return find(checkout, ".*-javadoc\\.jar");
  }

  private static List<Path> find(Path checkout, String name) throws IOException {
    List<Path> jars = new ArrayList<>();
    for (String module : MODULES) {
      try (Stream<Path> files = Files.list(checkout.resolve(module).resolve("target"))) {
        files.filter(file -> file.getFileName().toString().matches(name)).forEach(jars::add);
      }
    }
    assertThat(jars).as("one jar of each library, from mvn clean verify").hasSameSizeAs(MODULES);
    return jars;
  }
}
