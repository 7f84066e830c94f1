package dev.ratectl.shell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Spec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReferenceTest {
  private static final Catalog CATALOG = Cli.catalog();

  static Stream<Named<Spec>> specs() {
    return CATALOG.commands().stream().map(Command::spec).map(spec -> Named.of(spec.name(), spec));
  }

  @Test
  void theReferenceIsMadeFromTheDefinitions() throws IOException {
    Path fresh = Files.writeString(Path.of("target", "commands.md"), Reference.of(CATALOG));

    assertThat(Cli.checkout().resolve("docs/commands.md"))
        .as("The reference is stale. Run: cp shell/target/commands.md docs/")
        .hasSameTextualContentAs(fresh);
  }

  @Test
  void everyWordInTheHelpLeadsToACommand() {
    assertThat(CATALOG.groups()).allSatisfy(group -> assertThat(group.commands()).isNotEmpty());
  }

  @ParameterizedTest
  @MethodSource("specs")
  void eachCommandHasExamplesThatParseAsIt(Spec spec) {
    assertThat(spec.examples())
        .isNotEmpty()
        .allSatisfy(
            example ->
                assertThat(CommandLine.parse(CATALOG, Words.split(example)).command())
                    .map(command -> command.spec().name())
                    .contains(spec.name()));
  }

  @ParameterizedTest
  @MethodSource("specs")
  void noOptionHidesAnother(Spec spec) {
    List<Option<?>> options =
        Stream.concat(spec.options().stream(), Catalog.GLOBALS.stream()).toList();

    assertThat(options).map(Option::label).doesNotHaveDuplicates();
    assertThat(options).map(Option::letter).filteredOn(l -> !l.isEmpty()).doesNotHaveDuplicates();
  }
}
