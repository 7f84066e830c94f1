package dev.ratectl.shell.commands.chain.config.file;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.rules.file.InvalidRules;
import dev.ratectl.shell.commands.support.InvalidFileResult;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;

/** {@code chain validate}. */
final class ChainValidateCommand implements Command {
  /** The result for a valid file. {@code managed} lists the keys that it has. */
  record Valid(
      String file, boolean valid, List<String> managed, int blockedCount, List<String> warnings)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      String blocked = "blocked (" + ChainFileCommands.count(blockedCount, "wallet") + ")";
      List<String> keys =
          managed.stream().map(key -> key.equals("blocked") ? blocked : key).toList();
      text.paragraph(
          file,
          " is ",
          Style.GOOD.of("valid"),
          keys.isEmpty() ? ", but manages nothing" : ", and has " + String.join(", ", keys),
          ".");
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain validate", "Check a chain file without contacting a node")
        .detail("All problems are reported together, each with its line number.")
        .with(ChainFileCommands.FILE)
        .example("chain validate chain.yaml");
  }

  @Override
  public CommandResult run(Invocation call) {
    String name = ChainFileCommands.fileName(call);
    try {
      ChainFile file = ChainFileCommands.read(call);
      List<String> managed =
          ChainFile.tree(file.state()).keySet().stream()
              .filter(key -> !key.equals("version"))
              .toList();
      List<Address> blocked = file.state().blocked();
      return new Valid(name, true, managed, blocked == null ? 0 : blocked.size(), file.warnings());
    } catch (InvalidRules e) {
      return new InvalidFileResult(name, false, e.problems(), CommandException.of(e));
    }
  }
}
