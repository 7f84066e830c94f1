package dev.ratectl.shell.caller;

import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.Web2Connection;
import java.util.List;

/** {@code caller reset}. */
final class CallerReset implements Command {
  /** {@code counters} has the values from before the reset. */
  record Reset(boolean changed, boolean dryRun, List<CounterView> counters) implements Result {
    @Override
    public void describe(Text text) {
      if (counters.isEmpty()) {
        text.line("No counter is in use, so there is nothing to reset.");
        return;
      }
      text.line(dryRun ? "Dry run: this would reset these counters:" : "Reset these counters:");
      CounterView.table(text, counters);
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("caller reset", "Restore a caller's full quota")
        .detail(
            CounterView.SELECTION
                + " A reset does not remove a block; use `caller unblock` for that.")
        .with(CounterView.OPTIONS)
        .example("caller reset --ip 203.0.113.7 --method POST --path /api/login")
        .example("caller reset --user ana");
  }

  @Override
  public Result run(Invocation call) {
    Web2Connection web2 = Web2Connection.of(call).announce();
    List<Usage> inUse = CounterView.select(call).stream().filter(Usage::isInUse).toList();
    List<CounterView> counters = CounterView.of(inUse);
    if (call.isDryRun()) {
      return new Reset(false, true, counters);
    }
    if (!inUse.isEmpty()) {
      web2.confirmIfProtected("Reset this caller's counters?");
    }
    boolean changed = web2.plane().callers().reset(inUse.stream().map(Usage::charge).toList());
    return new Reset(changed, false, counters);
  }
}
