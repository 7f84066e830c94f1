package dev.ratectl.shell.commands.chain.config;

import dev.ratectl.shell.commands.chain.config.file.ChainFileCommands;
import dev.ratectl.shell.framework.spec.Command;
import java.util.ArrayList;
import java.util.List;

/** The {@code chain} commands. */
public final class ChainCommands {
  private ChainCommands() {}

  public static List<Command> all() {
    List<Command> commands =
        new ArrayList<>(
            List.of(
                new ChainInitCommand(),
                new ChainSetCommand(),
                new ChainShowCommand(),
                new ChainHistoryCommand()));
    commands.addAll(ChainFileCommands.all());
    commands.addAll(ChainRoleCommands.all());
    commands.addAll(List.of(new ChainNonceCreateCommand(), new ChainSubmitCommand()));
    return commands;
  }
}
