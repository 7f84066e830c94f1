package dev.ratectl.shell.chain;

import dev.ratectl.shell.command.Command;
import java.util.ArrayList;
import java.util.List;

/** The {@code chain} commands. */
public final class ChainCommands {
  private ChainCommands() {}

  public static List<Command> all() {
    List<Command> commands =
        new ArrayList<>(
            List.of(new ChainInit(), new ChainSet(), new ChainShow(), new ChainHistory()));
    commands.addAll(RoleCommands.all());
    commands.addAll(List.of(new ChainNonceCreate(), new ChainSubmit()));
    return commands;
  }
}
