package dev.ratectl.shell.framework.builtin;

import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandGroup;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Option;
import java.util.List;

/** Writes docs/commands.md from the command definitions. */
final class CommandReference {
  private final StringBuilder page = new StringBuilder();

  private CommandReference() {}

  static String of(CommandCatalog catalog) {
    CommandReference reference = new CommandReference();
    reference.overview(catalog);
    reference.globals();
    for (CommandGroup group : catalog.groups()) {
      reference.block("## " + group.word());
      for (Command command : group.commands()) {
        reference.command(command.spec(), !command.spec().name().equals(group.word()));
      }
    }
    return reference.page.toString().strip() + "\n";
  }

  private void overview(CommandCatalog catalog) {
    block("# Commands");
    block("<!-- Generated from the command definitions by CommandReferenceTest. Do not edit. -->");
    block(
        "`ratectl help COMMAND` shows the same text. [The shell](shell.md) covers"
            + " scripts and JSON.");
    page.append("| Command | Purpose |\n|---|---|\n");
    catalog.groups().forEach(g -> row("[" + g.word() + "](#" + g.word() + ")", g.summary()));
    page.append('\n');
  }

  private void globals() {
    block("## Global options");
    page.append("| Option | Variable | Meaning |\n|---|---|---|\n");
    for (Option<?> option : CommandCatalog.GLOBAL_OPTIONS) {
      row(
          code(HelpCommand.optionSyntax(option)),
          code(option.variable()),
          prose(HelpCommand.optionDescription(option)));
    }
    block("\n## Exit codes");
    page.append("| Code | Meaning |\n|---|---|\n");
    for (ExitCode code : ExitCode.values()) {
      row(Integer.toString(code.number()), code.meaning());
    }
    page.append('\n');
  }

  private void command(CommandSpec spec, boolean titled) {
    if (titled) {
      block("### " + spec.name());
    }
    block(code("ratectl " + HelpCommand.usage(spec)) + ": " + prose(spec.summary()) + ".");
    spec.aliases().forEach(alias -> block("Also spelled " + code(alias) + "."));
    spec.details().forEach(detail -> block(prose(detail)));
    if (!spec.options().isEmpty()) {
      page.append("| Option | Meaning |\n|---|---|\n");
      spec.options()
          .forEach(
              o -> row(code(HelpCommand.optionSyntax(o)), prose(HelpCommand.optionDescription(o))));
      page.append('\n');
    }
    block("```sh\nratectl " + String.join("\nratectl ", spec.examples()) + "\n```");
  }

  private void row(String... cells) {
    List<String> escaped = List.of(cells).stream().map(cell -> cell.replace("|", "\\|")).toList();
    page.append("| ").append(String.join(" | ", escaped)).append(" |\n");
  }

  private void block(String text) {
    page.append(text).append("\n\n");
  }

  private static String code(String text) {
    return "`" + text + "`";
  }

  private static String prose(String text) {
    return text.replaceAll("[*<$~]", "\\\\$0");
  }
}
