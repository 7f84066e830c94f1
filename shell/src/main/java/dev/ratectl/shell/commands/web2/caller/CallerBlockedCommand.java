package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;

/** {@code caller blocked}. */
final class CallerBlockedCommand implements Command {
  record Blocks(List<CallerBlockView> blocks) implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      if (blocks.isEmpty()) {
        text.line("No caller is blocked.");
      } else {
        CallerBlockView.writeTable(text, blocks);
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "caller blocked", "List the active blocks, with their authors and reasons")
        .example("caller blocked");
  }

  @Override
  public CommandResult run(Invocation call) {
    IncidentState state = Web2Connection.of(call).plane().incidents().state();
    state.warning().ifPresent(call.console()::warn);
    return new Blocks(state.blocks().stream().map(CallerBlockView::of).toList());
  }
}
