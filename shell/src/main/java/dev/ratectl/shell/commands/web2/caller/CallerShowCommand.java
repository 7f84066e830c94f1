package dev.ratectl.shell.commands.web2.caller;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.web2.support.HeaderOption.Header;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code caller show}. */
final class CallerShowCommand implements Command {
  /** A block list can have thousands of entries inside one network. */
  private static final int MAX_PARTIAL_BLOCKS = 256;

  /**
   * A caller's usage and blocks.
   *
   * @param rule the rule that applies, when a path was given; with layers, the one with least left
   * @param remaining the lowest remaining quota among that rule's limits
   * @param blocked false for a network of which only parts are blocked
   * @param blocks for such a network, the first of those on its parts
   * @param complete false if a network may have other counters in use
   */
  record CallerStatus(
      @Nullable String rule,
      @Nullable Long remaining,
      boolean paused,
      boolean blocked,
      List<CallerBlockView> blocks,
      List<CallerCounterView> counters,
      boolean complete,
      @JsonIgnore @Nullable String whyUncounted)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      if (paused) {
        text.paragraph(Style.BAD.of("The Web2 plane is paused"), ", so every request is denied.");
      }
      if (!blocks.isEmpty()) {
        text.line(
            blocked
                ? Style.BAD.of("This caller is blocked.")
                : Style.WARN.of(
                    "This network is not blocked as a whole. These are among the blocks inside it:"));
        CallerBlockView.writeTable(text, blocks);
        text.blank();
      }
      if (!counters.isEmpty()) {
        CallerCounterView.writeTable(text, counters);
      } else if (whyUncounted != null) {
        text.paragraph(whyUncounted);
      } else {
        text.line(complete ? "No counter is in use." : "No counter was found.");
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "caller show", "Show a caller's counters and blocks, without consuming quota")
        .detail(CounterSelection.HELP)
        .with(CounterSelection.OPTIONS)
        .example("caller show --ip 203.0.113.7 --path /api/login")
        .example("caller show --ip 203.0.113.0/24")
        .example("caller show --user ana")
        .example("caller show --header x-api-key=sha256:2bb80d537b1da3e38bd30361aa855686")
        .example("caller show --shared");
  }

  @Override
  public CommandResult run(Invocation call) {
    CounterSelection selection = CounterSelection.of(call);
    List<CallerCounterView> counters = CallerCounterView.of(selection.counters());
    Web2Plane plane = Web2Connection.of(call).plane();
    ActiveBlocks active = plane.activeBlocks();
    List<Incident> blocks = new ArrayList<>(active.blocksOn(null, selection.user()));
    Cidr network = selection.network();
    if (network != null) {
      blocks.addAll(active.covering(new Subject.Network(network)));
    }
    selection.headers().stream()
        .flatMap(header -> blocksOn(header, active).stream())
        .distinct()
        .forEach(blocks::add);
    boolean blocked = !blocks.isEmpty();
    if (network != null && !blocked) {
      active.inside(network).stream().limit(MAX_PARTIAL_BLOCKS).forEach(blocks::add);
    }
    active.warnings().forEach(call.console()::warn);

    Request request = selection.request();
    Match uncounted =
        request == null || !counters.isEmpty()
            ? null
            : new RuleMatcher(plane.revisions().published().rules()).match(request);
    Optional<CallerCounterView> tightest =
        counters.stream()
            .filter(counter -> request != null && !counter.shadow())
            .min(Comparator.comparingLong(CallerCounterView::remaining));
    return new CallerStatus(
        uncounted != null ? uncounted.rule() : tightest.map(CallerCounterView::rule).orElse(null),
        tightest.map(CallerCounterView::remaining).orElse(null),
        active.incidents().pause().isPresent(),
        blocked,
        blocks.stream().map(CallerBlockView::of).toList(),
        counters,
        selection.isComplete(),
        uncounted == null ? null : whyUncounted(uncounted));
  }

  /** A value is read as a gateway reads it, so a block of a part between its commas is found. */
  private static List<Incident> blocksOn(Header header, ActiveBlocks active) {
    return header.isHash()
        ? active.covering(new Subject.Header(header.caller().id()))
        : active.blocksOn(
            name -> name.equalsIgnoreCase(header.name()) ? List.of(header.value()) : List.of());
  }

  private static String whyUncounted(Match match) {
    if (match instanceof Match.ExemptByRule) {
      return "The rule " + match.rule() + " exempts this request, so nothing is counted.";
    }
    if (match instanceof Match.RepeatedHeader repeated) {
      return "This request repeats the header %s, which the rule %s counts by, so it is refused and nothing is counted."
          .formatted(repeated.header(), repeated.rule());
    }
    return match instanceof Match.Limited
        ? "The rule that --rule names does not count this request."
        : "The address is on the " + match.rule() + ", so nothing is counted.";
  }
}
