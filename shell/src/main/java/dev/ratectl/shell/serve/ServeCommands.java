package dev.ratectl.shell.serve;

import dev.ratectl.shell.command.Command;
import java.util.List;

/** The commands of this package. */
public final class ServeCommands {
  private ServeCommands() {}

  public static List<Command> all() {
    return List.of(new Serve());
  }
}
