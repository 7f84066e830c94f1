package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.rules.stats.Violations;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.parsing.ShellWords;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** {@code violations}. */
final class ViolationsCommand implements Command {
  private static final Option<Duration> SINCE =
      Option.of("since", "DURATION", ValueType.DURATION, "How far back to look, up to 7d")
          .orElse("24h");
  private static final Option<Long> TOP =
      Option.of("top", "N", ValueType.number(1, 1_000), "How many callers of each kind to list")
          .orElse("20");

  /** {@code byCeiling} has the denials by each rule with {@code target: all}, if it has any. */
  record Offenders(Violations violations, Map<String, Long> byCeiling) implements CommandResult {
    @Override
    public Object json() {
      return violations;
    }

    @Override
    public void describe(TextOutput text) {
      boolean isExact = violations.ipMaxUndercount() == 0 && violations.userMaxUndercount() == 0;
      boolean hasValues = !violations.header().isEmpty() || !violations.claim().isEmpty();
      boolean namesNobody = violations.ip().isEmpty() && violations.user().isEmpty() && !hasValues;
      if (namesNobody && isExact && byCeiling.isEmpty()) {
        text.line("No caller has been denied by a limit since ", violations.from(), ".");
        return;
      }
      text.line("Denials since ", violations.from(), ":");
      table(text, "IP", violations.ip(), UnaryOperator.identity());
      errorBound(text, "addresses", violations.ipMaxUndercount());
      table(text, "USER", violations.user(), PrintedUserIds::format);
      errorBound(text, "users", violations.userMaxUndercount());
      table(text, "HEADER", violations.header(), id -> ShellWords.join(List.of(id)));
      errorBound(text, "header values", violations.headerMaxUndercount());
      table(text, "CLAIM", violations.claim(), PrintedUserIds::format);
      errorBound(text, "claims", violations.claimMaxUndercount());
      if (hasValues) {
        text.blank()
            .paragraph("A denial by a header or a claim also counts for its user or address.");
      }
      if (!violations.header().isEmpty()) {
        text.paragraph("To block a key, run `caller block --header` with its row's hash.");
      }
      byCeiling.forEach(
          (rule, denied) ->
              text.blank()
                  .paragraph(
                      String.format(
                          Locale.ROOT,
                          "The rule %s, which all callers share, denied %,d %s. Its denials are listed for nobody. To see who is using it up, run `top`.",
                          rule,
                          denied,
                          denied == 1 ? "request" : "requests")));
    }

    private static void errorBound(TextOutput text, String callers, long maxUndercount) {
      if (maxUndercount > 0) {
        text.blank()
            .line(
                "Too many ",
                callers,
                " were denied to count each one exactly. A count may be up to ",
                maxUndercount,
                " too low, and is never too high.");
      }
    }

    private static void table(
        TextOutput text, String kind, Map<String, Long> counts, UnaryOperator<String> format) {
      if (!counts.isEmpty()) {
        text.blank().table(kind, "DENIED");
        counts.forEach((caller, count) -> text.row(format.apply(caller), count));
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("violations", "List the callers most often denied")
        .detail(
            "A denial is counted for the user if there is one, and otherwise for the"
                + " address. A period of up to 3h is counted in whole minutes, and a longer one"
                + " in whole hours. With more than 1,000 addresses or users in one minute or"
                + " hour, counts may be too low, and the output says by how much at most.")
        .detail(
            "A denial by a rule that counts by a header or a claim is also listed under the header's hash or the claim. A request that only a shared ceiling (`target: all`) denied is listed for nobody, and a line below the tables counts them.")
        .with(SINCE, TOP)
        .example("violations --since 15m");
  }

  @Override
  public CommandResult run(Invocation call) {
    Duration since = call.get(SINCE);
    if (since.compareTo(Statistics.KEPT) > 0) {
      call.console()
          .warn("Violations are only kept for " + Durations.format(Statistics.KEPT) + ".");
    }
    Web2Plane plane = Web2Connection.of(call).plane();
    Violations violations = plane.statistics().violations(since, call.get(TOP).intValue());
    if (call.wantsJson()) {
      return new Offenders(violations, Map.of());
    }
    // The list is needed most when a store is in trouble, so this remark must not hold it back.
    FallibleTask<Map<String, Long>> byCeiling =
        FallibleTask.run(() -> deniedByCeilings(plane, since));
    byCeiling
        .failure()
        .ifPresent(e -> call.console().warn("Shared ceilings were not checked. " + e.message()));
    return new Offenders(violations, byCeiling.value().orElse(Map.of()));
  }

  private static Map<String, Long> deniedByCeilings(Web2Plane plane, Duration since) {
    RuleSet rules =
        plane.revisions().isAnyPublished() ? plane.revisions().published().rules() : RuleSet.EMPTY;
    List<String> ceilings =
        rules.rules().stream().filter(rule -> rule.target() == Target.ALL).map(Rule::name).toList();
    if (ceilings.isEmpty()) {
      return Map.of();
    }
    Map<String, Long> denied = new TreeMap<>();
    for (Traffic.Point point : plane.statistics().traffic(since).points()) {
      for (String rule : ceilings) {
        Traffic.Counts counts = point.rules().get(rule);
        if (counts != null && counts.denied() > 0) {
          denied.merge(rule, counts.denied(), Long::sum);
        }
      }
    }
    return denied;
  }
}
