package dev.ratectl.shell.commands.web2.serve;

import dev.ratectl.shell.framework.spec.Command;
import java.util.List;

/** Lists the {@code serve} command. */
public final class ServeCommands {
  private ServeCommands() {}

  public static List<Command> all() {
    return List.of(new ServeCommand());
  }
}
