package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.shell.framework.spec.Command;
import java.util.List;

/** The {@code caller} commands, and {@code violations}. */
public final class CallerCommands {
  private CallerCommands() {}

  public static List<Command> all() {
    return List.of(
        new CallerCheckCommand(),
        new CallerShowCommand(),
        new CallerResetCommand(),
        new CallerBlockCommand(),
        new CallerUnblockCommand(),
        new CallerBlockedCommand());
  }

  public static List<Command> violations() {
    return List.of(new ViolationsCommand());
  }
}
