package dev.ratectl.shell.compare;

import dev.ratectl.shell.command.Command;
import java.util.List;

/** The command that compares the two planes. */
public final class CompareCommands {
  private CompareCommands() {}

  public static List<Command> all() {
    return List.of(new CompareCommand());
  }
}
