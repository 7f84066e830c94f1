package dev.ratectl.shell.framework.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.parsing.CommandLine;
import dev.ratectl.shell.framework.parsing.ShellWords;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CommandReferenceTest {
  private static final CommandCatalog CATALOG = Cli.catalog();

  static Stream<Named<CommandSpec>> specs() {
    return CATALOG.commands().stream().map(Command::spec).map(spec -> Named.of(spec.name(), spec));
  }

  @Test
  void theReferenceIsMadeFromTheDefinitions() throws IOException {
    Path fresh = Files.writeString(Path.of("target", "commands.md"), CommandReference.of(CATALOG));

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
  void eachCommandHasExamplesThatParseAsIt(CommandSpec spec) {
    assertThat(spec.examples())
        .isNotEmpty()
        .allSatisfy(
            example ->
                assertThat(CommandLine.parse(CATALOG, ShellWords.split(example)).command())
                    .map(command -> command.spec().name())
                    .contains(spec.name()));
  }

  @ParameterizedTest
  @MethodSource("specs")
  void noOptionHidesAnother(CommandSpec spec) {
    List<Option<?>> options =
        Stream.concat(spec.options().stream(), CommandCatalog.GLOBAL_OPTIONS.stream()).toList();

    assertThat(options).map(Option::label).doesNotHaveDuplicates();
    assertThat(options).map(Option::letter).filteredOn(l -> !l.isEmpty()).doesNotHaveDuplicates();
  }
}
