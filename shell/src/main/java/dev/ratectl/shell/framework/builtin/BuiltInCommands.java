package dev.ratectl.shell.framework.builtin;

import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The commands that belong to the shell itself, and not to a limiter. */
public enum BuiltInCommands {
  RUN,
  COMPLETION,
  HELP,
  VERSION;

  private record SingleCommandGroup(BuiltInCommands builtIn, CommandCatalog catalog)
      implements CommandGroup {
    @Override
    public String word() {
      return builtIn.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String section() {
      return "The shell";
    }

    @Override
    public String summary() {
      return commands().get(0).spec().summary();
    }

    @Override
    public List<Command> commands() {
      return List.of(
          switch (builtIn) {
            case RUN -> new RunScriptCommand(catalog);
            case COMPLETION -> new CompletionCommand(catalog);
            case HELP -> new HelpCommand(catalog);
            case VERSION -> new VersionCommand();
          });
    }
  }

  /** One group for each built-in command. */
  public static List<CommandGroup> groups(CommandCatalog catalog) {
    List<CommandGroup> groups = new ArrayList<>();
    for (BuiltInCommands builtIn : values()) {
      groups.add(new SingleCommandGroup(builtIn, catalog));
    }
    return groups;
  }
}
