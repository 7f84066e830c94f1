package dev.ratectl.shell.commands.web2.caller;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ArrayList;
import java.util.List;

/** {@code caller reset}. */
final class CallerResetCommand implements Command {
  /**
   * {@code counters} has the values from before the reset. For {@code complete}, see {@link
   * CounterSelection}.
   */
  record ResetResult(
      boolean changed,
      boolean dryRun,
      List<CallerCounterView> counters,
      boolean complete,
      @JsonIgnore boolean leftShared)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      if (counters.isEmpty() && leftShared) {
        text.line("Only counters that all callers share are in use, so there is nothing to reset.");
        return;
      }
      if (counters.isEmpty()) {
        text.line(
            complete ? "No counter is in use" : "No counter was found",
            ", so there is nothing to reset.");
        return;
      }
      text.line(
          dryRun
              ? "Dry run: this would reset these counters:"
              : "Reset these counters, shown as they were before:");
      CallerCounterView.writeTable(text, counters);
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("caller reset", "Restore a caller's full quota")
        .detail(
            CounterSelection.HELP
                + " A reset does not remove a block; use `caller unblock` for that.")
        .detail("A counter that all callers share is reset only with --shared.")
        .with(CounterSelection.OPTIONS)
        .example("caller reset --ip 203.0.113.7 --method POST --path /api/login")
        .example("caller reset --user ana")
        .example("caller reset --claim org_id=acme")
        .example("caller reset --shared --rule ceiling");
  }

  @Override
  public CommandResult run(Invocation call) {
    Web2Connection web2 = Web2Connection.of(call).announceTarget();
    CounterSelection selection = CounterSelection.of(call);
    List<Usage> inUse = new ArrayList<>(selection.counters());
    inUse.removeIf(usage -> !usage.isInUse());
    boolean leftShared = !call.has(CounterSelection.SHARED) && inUse.removeIf(Usage::isShared);
    if (leftShared) {
      call.console()
          .note("The counters that all callers share are left alone. To reset them, add --shared.");
    }
    List<CallerCounterView> counters = CallerCounterView.of(inUse);
    if (call.isDryRun()) {
      return new ResetResult(false, true, counters, selection.isComplete(), leftShared);
    }
    if (!inUse.isEmpty()) {
      web2.confirmIfProtected(question(inUse));
    }
    boolean changed = web2.plane().callers().reset(inUse.stream().map(Usage::charge).toList());
    return new ResetResult(changed, false, counters, selection.isComplete(), leftShared);
  }

  private static String question(List<Usage> counters) {
    if (counters.stream().anyMatch(Usage::isShared)) {
      return "Reset counters that all callers share?";
    }
    long callers = counters.stream().map(usage -> usage.charge().caller()).distinct().count();
    return callers == 1
        ? "Reset this caller's counters?"
        : "Reset the counters of " + callers + " callers?";
  }
}
