package dev.ratectl.shell.sandbox;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.terminal.Text;
import java.util.List;

/** The {@code sandbox} commands. */
public final class SandboxCommands {
  record Outcome(boolean changed, String message) implements Result {
    @Override
    public void describe(Text text) {
      text.paragraph(message);
    }
  }

  private SandboxCommands() {}

  public static List<Command> all() {
    return List.of(new SandboxUp(), new SandboxDown(), new SandboxStatus(), new SandboxReset());
  }
}
