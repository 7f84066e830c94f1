package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;

/** {@code caller reset}. */
final class CallerResetCommand implements Command {
  /** {@code counters} has the values from before the reset. */
  record ResetResult(boolean changed, boolean dryRun, List<CallerCounterView> counters)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      if (counters.isEmpty()) {
        text.line("No counter is in use, so there is nothing to reset.");
        return;
      }
      text.line(dryRun ? "Dry run: this would reset these counters:" : "Reset these counters:");
      CallerCounterView.writeTable(text, counters);
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("caller reset", "Restore a caller's full quota")
        .detail(
            CallerCounterView.SELECTION_HELP
                + " A reset does not remove a block; use `caller unblock` for that.")
        .with(CallerCounterView.OPTIONS)
        .example("caller reset --ip 203.0.113.7 --method POST --path /api/login")
        .example("caller reset --user ana");
  }

  @Override
  public CommandResult run(Invocation call) {
    Web2Connection web2 = Web2Connection.of(call).announceTarget();
    List<Usage> inUse = CallerCounterView.select(call).stream().filter(Usage::isInUse).toList();
    List<CallerCounterView> counters = CallerCounterView.of(inUse);
    if (call.isDryRun()) {
      return new ResetResult(false, true, counters);
    }
    if (!inUse.isEmpty()) {
      web2.confirmIfProtected("Reset this caller's counters?");
    }
    boolean changed = web2.plane().callers().reset(inUse.stream().map(Usage::charge).toList());
    return new ResetResult(changed, false, counters);
  }
}
