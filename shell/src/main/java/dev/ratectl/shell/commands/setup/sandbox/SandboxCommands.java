package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.util.List;

/** The {@code sandbox} commands. */
public final class SandboxCommands {
  record MessageResult(boolean changed, String message) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.paragraph(message);
    }
  }

  private SandboxCommands() {}

  public static List<Command> all() {
    return List.of(
        new SandboxUpCommand(),
        new SandboxDownCommand(),
        new SandboxStatusCommand(),
        new SandboxResetCommand());
  }
}
