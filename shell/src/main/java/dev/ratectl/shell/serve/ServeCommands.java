package dev.ratectl.shell.serve;

import dev.ratectl.shell.command.Command;
import java.util.List;

/** Lists the {@code serve} command. */
public final class ServeCommands {
  private ServeCommands() {}

  public static List<Command> all() {
    return List.of(new Serve());
  }
}
