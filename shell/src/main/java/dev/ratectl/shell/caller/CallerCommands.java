package dev.ratectl.shell.caller;

import dev.ratectl.shell.command.Command;
import java.util.List;

/** The {@code caller} commands, and {@code violations}. */
public final class CallerCommands {
  private CallerCommands() {}

  public static List<Command> all() {
    return List.of(
        new CallerCheck(),
        new CallerShow(),
        new CallerReset(),
        new CallerBlock(),
        new CallerUnblock(),
        new CallerBlocked());
  }

  public static List<Command> violations() {
    return List.of(new ListViolations());
  }
}
