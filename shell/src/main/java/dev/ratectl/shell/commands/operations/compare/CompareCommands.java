package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.shell.framework.spec.Command;
import java.util.List;

/** The command that compares the two planes. */
public final class CompareCommands {
  private CompareCommands() {}

  public static List<Command> all() {
    return List.of(new CompareCommand());
  }
}
