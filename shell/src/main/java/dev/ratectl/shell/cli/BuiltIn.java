package dev.ratectl.shell.cli;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The commands that belong to the shell itself, and not to a limiter. */
public enum BuiltIn {
  RUN,
  COMPLETION,
  HELP,
  VERSION;

  private record Single(BuiltIn builtIn, Catalog catalog) implements Group {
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
            case RUN -> new RunScript(catalog);
            case COMPLETION -> new Completion(catalog);
            case HELP -> new Help(catalog);
            case VERSION -> new Version();
          });
    }
  }

  /** One group for each built-in command. */
  public static List<Group> groups(Catalog catalog) {
    List<Group> groups = new ArrayList<>();
    for (BuiltIn builtIn : values()) {
      groups.add(new Single(builtIn, catalog));
    }
    return groups;
  }
}
