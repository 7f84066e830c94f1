package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Option;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A release's {@code commands.txt} has one line for each fact that a script can rely on. */
class CommandLineCompatibilityTest {
  private static final String EXISTS = ": exists";
  private static final String GLOBAL = "every command";
  private static final String REQUIRED = " is required";

  static List<String> commandsIn(List<String> facts) {
    return facts.stream()
        .filter(fact -> fact.endsWith(EXISTS))
        .map(CommandLineCompatibilityTest::subject)
        .toList();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everyReleasedCommandOptionAndExitCodeIsUnchanged(Release release) throws IOException {
    List<String> current = facts();
    Release.saveForNextRelease("commands.txt", current);

    assertThat(release.lines("commands.txt"))
        .isNotEmpty()
        .filteredOn(fact -> !fact.endsWith(REQUIRED) && !current.contains(fact))
        .as("released facts that no longer hold")
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void noReleasedCommandRequiresMoreThanItDid(Release release) {
    List<String> released = release.lines("commands.txt");
    List<String> commands = commandsIn(released);

    assertThat(facts())
        .filteredOn(fact -> commands.contains(subject(fact)) || subject(fact).equals(GLOBAL))
        .filteredOn(fact -> fact.endsWith(REQUIRED) && !released.contains(fact))
        .isEmpty();
  }

  private static String subject(String fact) {
    return fact.substring(0, fact.indexOf(':'));
  }

  private static List<String> facts() {
    List<String> facts = new ArrayList<>();
    for (ExitCode code : ExitCode.values()) {
      facts.add("exit code: " + code.number() + " is " + code);
    }
    facts.addAll(optionFacts(GLOBAL, CommandCatalog.GLOBAL_OPTIONS));
    for (Option<?> option : CommandCatalog.GLOBAL_OPTIONS) {
      facts.add(GLOBAL + ": " + option.label() + " is read from " + option.variable());
    }
    for (Command command : Cli.catalog().commands()) {
      CommandSpec spec = command.spec();
      facts.add(spec.name() + EXISTS);
      spec.aliases().forEach(alias -> facts.add(spec.name() + ": has the alias " + alias));
      facts.addAll(optionFacts(spec.name(), spec.options()));
    }
    return facts;
  }

  private static List<String> optionFacts(String command, List<Option<?>> options) {
    List<String> facts = new ArrayList<>();
    int position = 0;
    for (Option<?> option : options) {
      String name =
          option.form() == Option.Form.ARGUMENT ? "argument " + ++position : option.label();
      properties(option).forEach(property -> facts.add(command + ": " + name + property));
    }
    return facts;
  }

  private static List<String> properties(Option<?> option) {
    List<String> properties = new ArrayList<>();
    if (option.form() == Option.Form.FLAG) {
      properties.add(" is a flag");
    } else {
      properties.add(" takes " + option.placeholder());
      option.valueType().choices().forEach(choice -> properties.add(" accepts " + choice));
    }
    if (!option.letter().isEmpty()) {
      properties.add(" is also -" + option.letter());
    }
    if (option.defaultText() != null) {
      properties.add(" defaults to " + option.defaultText());
    }
    if (option.isRepeatable()) {
      properties.add(" may be repeated");
    }
    if (option.isRequired()) {
      properties.add(REQUIRED);
    }
    return properties;
  }
}
