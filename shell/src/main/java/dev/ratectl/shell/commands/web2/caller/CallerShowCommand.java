package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.web2.support.RequestOptions;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code caller show}. */
final class CallerShowCommand implements Command {
  /**
   * A caller's usage and blocks.
   *
   * @param rule the rule that applies, when a path was given and a rule counts it
   * @param remaining the lowest remaining quota among that rule's limits
   */
  record CallerStatus(
      @Nullable String rule,
      @Nullable Long remaining,
      boolean paused,
      boolean blocked,
      List<CallerBlockView> blocks,
      List<CallerCounterView> counters)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      if (paused) {
        text.paragraph(Style.BAD.of("The Web2 plane is paused"), ", so every request is denied.");
      }
      if (blocked) {
        text.line(Style.BAD.of("This caller is blocked."));
        CallerBlockView.writeTable(text, blocks);
        text.blank();
      }
      if (!counters.isEmpty()) {
        CallerCounterView.writeTable(text, counters);
      } else if (rule != null) {
        text.paragraph("The address is on the ", rule, ", so nothing is counted.");
      } else {
        text.line("No counter is in use.");
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "caller show", "Show a caller's counters and blocks, without consuming quota")
        .detail(CallerCounterView.SELECTION_HELP)
        .with(CallerCounterView.OPTIONS)
        .example("caller show --ip 203.0.113.7 --path /api/login")
        .example("caller show --user ana");
  }

  @Override
  public CommandResult run(Invocation call) {
    List<CallerCounterView> counters = CallerCounterView.of(CallerCounterView.select(call));
    Web2Plane plane = Web2Connection.of(call).plane();
    IncidentState incidents = plane.incidents().state();
    incidents.warning().ifPresent(call.console()::warn);
    List<CallerBlockView> blocks =
        incidents
            .blocksOn(
                call.find(RequestOptions.IP).orElse(null),
                call.find(RequestOptions.USER).orElse(null))
            .stream()
            .map(CallerBlockView::of)
            .toList();
    String rule = null;
    Long remaining = null;
    if (call.has(RequestOptions.PATH)) {
      rule = counters.isEmpty() ? matchingAddressList(plane, call) : counters.get(0).rule();
      remaining =
          counters.stream()
              .filter(counter -> !counter.shadow())
              .map(CallerCounterView::remaining)
              .min(Long::compare)
              .orElse(null);
    }
    return new CallerStatus(
        rule, remaining, incidents.pause().isPresent(), !blocks.isEmpty(), blocks, counters);
  }

  private static String matchingAddressList(Web2Plane plane, Invocation call) {
    return new RuleMatcher(plane.revisions().published().rules())
        .match(RequestOptions.request(call))
        .rule();
  }
}
