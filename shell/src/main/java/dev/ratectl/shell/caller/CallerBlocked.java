package dev.ratectl.shell.caller;

import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.Web2Connection;
import java.util.List;

/** {@code caller blocked}. */
final class CallerBlocked implements Command {
  record Blocks(List<BlockView> blocks) implements Result {
    @Override
    public void describe(Text text) {
      if (blocks.isEmpty()) {
        text.line("No caller is blocked.");
      } else {
        BlockView.table(text, blocks);
      }
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("caller blocked", "List the active blocks, with their authors and reasons")
        .example("caller blocked");
  }

  @Override
  public Result run(Invocation call) {
    IncidentState state = Web2Connection.of(call).plane().incidents().state();
    state.warning().ifPresent(call.console()::warn);
    return new Blocks(state.blocks().stream().map(BlockView::of).toList());
  }
}
