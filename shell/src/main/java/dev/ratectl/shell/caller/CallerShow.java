package dev.ratectl.shell.caller;

import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.RequestOptions;
import dev.ratectl.shell.web2.Web2Connection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code caller show}. */
final class CallerShow implements Command {
  /**
   * A caller's usage and blocks.
   *
   * @param rule the rule that applies, when a path was given and a rule counts it
   * @param remaining the lowest remaining quota among that rule's limits
   */
  record Standing(
      @Nullable String rule,
      @Nullable Long remaining,
      boolean paused,
      boolean blocked,
      List<BlockView> blocks,
      List<CounterView> counters)
      implements Result {
    @Override
    public void describe(Text text) {
      if (paused) {
        text.paragraph(Style.BAD.of("The Web2 plane is paused"), ", so every request is denied.");
      }
      if (blocked) {
        text.line(Style.BAD.of("This caller is blocked."));
        BlockView.table(text, blocks);
        text.blank();
      }
      if (!counters.isEmpty()) {
        CounterView.table(text, counters);
      } else if (rule != null) {
        text.paragraph("The address is on the ", rule, ", so nothing is counted.");
      } else {
        text.line("No counter is in use.");
      }
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("caller show", "Show a caller's counters and blocks, without consuming quota")
        .detail(CounterView.SELECTION)
        .with(CounterView.OPTIONS)
        .example("caller show --ip 203.0.113.7 --path /api/login")
        .example("caller show --user ana");
  }

  @Override
  public Result run(Invocation call) {
    List<CounterView> counters = CounterView.of(CounterView.select(call));
    Web2Plane plane = Web2Connection.of(call).plane();
    IncidentState incidents = plane.incidents().state();
    incidents.warning().ifPresent(call.console()::warn);
    List<BlockView> blocks =
        incidents
            .blocksOn(
                call.find(RequestOptions.IP).orElse(null),
                call.find(RequestOptions.USER).orElse(null))
            .stream()
            .map(BlockView::of)
            .toList();
    String rule = null;
    Long remaining = null;
    if (call.has(RequestOptions.PATH)) {
      rule = counters.isEmpty() ? listOf(plane, call) : counters.get(0).rule();
      remaining =
          counters.stream()
              .filter(counter -> !counter.shadow())
              .map(CounterView::remaining)
              .min(Long::compare)
              .orElse(null);
    }
    return new Standing(
        rule, remaining, incidents.pause().isPresent(), !blocks.isEmpty(), blocks, counters);
  }

  private static String listOf(Web2Plane plane, Invocation call) {
    return new RuleMatcher(plane.revisions().published().rules())
        .match(RequestOptions.request(call))
        .rule();
  }
}
