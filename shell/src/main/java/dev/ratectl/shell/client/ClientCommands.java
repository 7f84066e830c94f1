package dev.ratectl.shell.client;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.listing.ClientList;
import java.util.List;

/** The {@code client} commands. */
public final class ClientCommands {
  private ClientCommands() {}

  public static List<Command> all() {
    return List.of(
        new ClientRegister(),
        new ClientConsume(),
        new ClientShow(),
        new ClientList(),
        new ClientBlock(true),
        new ClientBlock(false),
        new ClientReset());
  }
}
