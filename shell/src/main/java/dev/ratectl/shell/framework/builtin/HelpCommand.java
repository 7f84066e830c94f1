package dev.ratectl.shell.framework.builtin;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.parsing.CommandLine;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandGroup;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.Option.Form;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** {@code help}: shows the overview, a group, a command, or the global options. */
record HelpCommand(CommandCatalog catalog) implements Command {
  record Entry(String name, String summary, String usage, List<String> examples) {}

  record Page(List<Entry> commands, @JsonIgnore Consumer<TextOutput> layout)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      layout.accept(text);
    }
  }

  static final String OPTIONS_TOPIC = "options";
  private static final int NAME_WIDTH = 10;
  private static final Option<String> TOPIC =
      Option.argument(
              "COMMAND", ValueType.TEXT, "A command, a group of commands, or the word options")
          .optional()
          .repeatable();

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("help", "Show the help for a command")
        .with(TOPIC)
        .example("help chain set");
  }

  @Override
  public CommandResult run(Invocation call) {
    List<String> words = call.all(TOPIC);
    if (words.equals(List.of(OPTIONS_TOPIC))) {
      return new Page(List.of(), HelpCommand::globalOptions);
    }
    for (int known = 1; known <= words.size(); known++) {
      if (catalog.startingWith(words.subList(0, known)).isEmpty()) {
        throw CommandLine.unknownCommand(catalog, words.subList(0, known));
      }
    }
    List<CommandSpec> specs = catalog.startingWith(words).stream().map(Command::spec).toList();
    List<Entry> entries =
        specs.stream().map(s -> new Entry(s.name(), s.summary(), usage(s), s.examples())).toList();
    if (words.isEmpty()) {
      return new Page(entries, this::overview);
    }
    return catalog.find(words).isPresent()
        ? new Page(entries, text -> command(text, specs.get(0)))
        : new Page(entries, text -> group(text, String.join(" ", words), specs));
  }

  static String usage(CommandSpec spec) {
    StringJoiner usage = new StringJoiner(" ").add(spec.name());
    for (Option<?> option : spec.options()) {
      if (option.isRequired()) {
        usage.add(option.usage());
      } else if (option.form() == Form.ARGUMENT) {
        usage.add("[" + option.usage() + "]");
      }
    }
    return usage.toString();
  }

  static String optionSyntax(Option<?> option) {
    return (option.letter().isEmpty() ? "" : "-" + option.letter() + ", ") + option.usage();
  }

  /** An option's help text, followed by its default and by its choices if the text names none. */
  static String optionDescription(Option<?> option) {
    List<String> choices = option.valueType().choices();
    boolean unnamed =
        option.form() == Form.NAMED && choices.stream().noneMatch(option.help()::contains);
    return option.help()
        + (unnamed && !choices.isEmpty() ? ": " + String.join(", ", choices) : "")
        + (option.defaultText() == null ? "" : " (default: " + option.defaultText() + ")")
        + (option.isRepeatable() && option.form() == Form.NAMED ? " (may be repeated)" : "");
  }

  private void overview(TextOutput text) {
    text.paragraph("Operate a rate limiter in Redis and MongoDB, and one on Solana.").blank();
    text.heading("Usage")
        .field("  ratectl", "Open the interactive prompt")
        .field("  ratectl COMMAND", "Run one command")
        .field("  ratectl run FILE", "Run a script");
    String section = "";
    for (CommandGroup group : catalog.groups()) {
      if (!group.section().equals(section)) {
        section = group.section();
        text.blank().heading(section);
      }
      text.field(String.format("  %-" + NAME_WIDTH + "s", group.word()), group.summary());
    }
    text.blank()
        .paragraph("New here? Run ", Style.ACCENT.of("demo"), ".")
        .paragraph(
            Style.ACCENT.of("help COMMAND"),
            " explains a command, and ",
            Style.ACCENT.of("help options"),
            " lists the global options and the exit codes.");
  }

  private static void group(TextOutput text, String name, List<CommandSpec> specs) {
    text.heading("Commands");
    specs.forEach(spec -> text.field("  " + spec.name(), spec.summary()));
    text.blank().paragraph(Style.ACCENT.of("help " + name + " COMMAND"), " explains a command.");
  }

  private static void command(TextOutput text, CommandSpec spec) {
    text.paragraph(spec.summary(), ".");
    spec.details().forEach(detail -> text.blank().paragraph(detail));
    text.blank().heading("Usage").line("  ratectl ", usage(spec), " [options]");
    spec.aliases().forEach(alias -> text.line("  ratectl ", alias, " ..."));
    if (!spec.options().isEmpty()) {
      text.blank().heading("Options");
      spec.options()
          .forEach(option -> text.field("  " + optionSyntax(option), optionDescription(option)));
    }
    text.blank().heading(spec.examples().size() == 1 ? "Example" : "Examples");
    spec.examples().forEach(example -> text.line("  ratectl ", example));
    text.blank().paragraph(Style.ACCENT.of("help options"), " lists the global options.");
  }

  private static void globalOptions(TextOutput text) {
    text.heading("Global options");
    CommandCatalog.GLOBAL_OPTIONS.forEach(
        option -> text.field("  " + optionSyntax(option), optionDescription(option)));
    text.blank()
        .paragraph(
            "Each option also has an environment variable: for example, --program-id is"
                + " RATECTL_PROGRAM_ID. An option overrides a variable, a variable overrides the"
                + " profile, and the profile overrides the Solana CLI's config.yml.")
        .blank()
        .heading("Exit codes");
    for (ExitCode code : ExitCode.values()) {
      text.field("  " + code.number(), code.meaning());
    }
  }
}
