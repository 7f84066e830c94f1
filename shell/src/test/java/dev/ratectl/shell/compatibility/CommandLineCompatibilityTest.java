package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Option;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A release's {@code commands.txt} has one line for each fact that a script can rely on. */
class CommandLineCompatibilityTest {
  private static final String EXISTS = ": exists";
  private static final String GLOBAL = "every command";
  private static final String REQUIRED = " is required";

  /** The values that an option accepts show its type. A record keeps the first few that fit. */
  private static final List<String> SAMPLE_VALUES =
      List.of(
          "any words",
          "0.5",
          "90s",
          "0",
          "1000",
          "1",
          "192.0.2.0/24",
          "192.0.2.1",
          "/path",
          "report.html",
          "1000/1h",
          "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin",
          "1".repeat(64),
          "env:NAME",
          "https://host",
          "redis://host",
          "mongodb://host");

  private static final int RECORDED_SAMPLES = 3;

  static List<String> commandsIn(List<String> facts) {
    return facts.stream()
        .filter(fact -> fact.endsWith(EXISTS))
        .map(CommandLineCompatibilityTest::subject)
        .toList();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everyReleasedCommandOptionAndExitCodeIsUnchanged(Release release) throws IOException {
    List<String> current = facts(SAMPLE_VALUES.size());
    Release.saveForNextRelease("commands.txt", facts(RECORDED_SAMPLES));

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

    assertThat(facts(0))
        .filteredOn(fact -> commands.contains(subject(fact)) || subject(fact).equals(GLOBAL))
        .filteredOn(fact -> fact.endsWith(REQUIRED) && !released.contains(fact))
        .isEmpty();
  }

  private static String subject(String fact) {
    return fact.substring(0, fact.indexOf(':'));
  }

  private static List<String> facts(int maxSamples) {
    List<String> facts = new ArrayList<>();
    for (ExitCode code : ExitCode.values()) {
      facts.add("exit code: " + code.number() + " is " + code);
    }
    facts.addAll(optionFacts(GLOBAL, CommandCatalog.GLOBAL_OPTIONS, maxSamples));
    for (Option<?> option : CommandCatalog.GLOBAL_OPTIONS) {
      facts.add(GLOBAL + ": " + option.label() + " is read from " + option.variable());
    }
    for (Command command : Cli.catalog().commands()) {
      CommandSpec spec = command.spec();
      facts.add(spec.name() + EXISTS);
      spec.aliases().forEach(alias -> facts.add(spec.name() + ": has the alias " + alias));
      facts.addAll(optionFacts(spec.name(), spec.options(), maxSamples));
    }
    return facts;
  }

  private static List<String> optionFacts(String command, List<Option<?>> options, int maxSamples) {
    List<String> facts = new ArrayList<>();
    int position = 0;
    for (Option<?> option : options) {
      String name =
          option.form() == Option.Form.ARGUMENT ? "argument " + ++position : option.label();
      properties(option, maxSamples)
          .forEach(property -> facts.add(command + ": " + name + property));
    }
    return facts;
  }

  private static List<String> properties(Option<?> option, int maxSamples) {
    List<String> properties = new ArrayList<>();
    if (option.form() == Option.Form.FLAG) {
      properties.add(" is a flag");
    } else {
      properties.add(" takes a value");
      Stream.concat(
              option.valueType().choices().stream().filter(choice -> accepts(option, choice)),
              SAMPLE_VALUES.stream().filter(sample -> accepts(option, sample)).limit(maxSamples))
          .forEach(value -> properties.add(" accepts " + value));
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

  private static boolean accepts(Option<?> option, String value) {
    return catchThrowable(() -> option.parse(value, option.label())) == null;
  }
}
