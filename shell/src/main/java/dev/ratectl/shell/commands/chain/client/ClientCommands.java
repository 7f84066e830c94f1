package dev.ratectl.shell.commands.chain.client;

import dev.ratectl.shell.framework.spec.Command;
import java.util.List;

/** The {@code client} commands. */
public final class ClientCommands {
  private ClientCommands() {}

  public static List<Command> all() {
    return List.of(
        new ClientRegisterCommand(),
        new ClientConsumeCommand(),
        new ClientShowCommand(),
        new ClientListCommand(),
        new ClientBlockCommand(true),
        new ClientBlockCommand(false),
        new ClientResetCommand());
  }
}
