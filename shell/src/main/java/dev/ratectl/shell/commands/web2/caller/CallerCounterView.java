package dev.ratectl.shell.commands.web2.caller;

import static dev.ratectl.shell.commands.web2.support.RequestOptions.IP;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.METHOD;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.PATH;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.PLAN;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.USER;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.web2.support.RequestOptions;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.time.Duration;
import java.util.List;

/**
 * The counter for one limit of one rule, as {@code caller show} and {@code caller reset} select and
 * list it.
 */
record CallerCounterView(
    String rule,
    boolean shadow,
    String caller,
    String algorithm,
    long limit,
    long windowSeconds,
    long used,
    long remaining,
    long resetSeconds,
    @JsonIgnore String limitText) {
  static final List<Option<?>> OPTIONS = List.of(IP, USER, PLAN, METHOD, PATH);
  static final String SELECTION_HELP =
      "With --path, it selects the counters that such a request would use. Without"
          + " --path, it selects every counter that the address or the user has in use,"
          + " under any rule.";

  /** Returns the counters that the options select. */
  static List<Usage> select(Invocation call) {
    if (!call.has(IP) && !call.has(USER)) {
      throw CommandException.badInput("Specify a caller with --ip, --user or both.");
    }
    if (!call.has(PATH) && (call.has(PLAN) || call.has(METHOD))) {
      throw CommandException.badInput(
          "--plan and --method need --path. Add --path, or leave them out.");
    }
    Callers callers = Web2Connection.of(call).plane().callers();
    return call.has(PATH)
        ? callers.show(RequestOptions.request(call))
        : callers.showEverywhere(call.find(IP).orElse(null), call.find(USER).orElse(null));
  }

  static List<CallerCounterView> of(List<Usage> usages) {
    return usages.stream()
        .flatMap(usage -> usage.allowances().stream().map(allowance -> of(usage, allowance)))
        .toList();
  }

  static void writeTable(TextOutput text, List<CallerCounterView> counters) {
    text.table("RULE", "CALLER", "LIMIT", "USED", "LEFT", "REFILL IN");
    for (CallerCounterView counter : counters) {
      text.row(
          counter.rule + (counter.shadow ? " (shadow)" : ""),
          counter.caller,
          counter.limitText,
          counter.used,
          (counter.remaining == 0 ? Style.BAD : Style.PLAIN).of(counter.remaining),
          counter.used == 0 ? null : Durations.format(Duration.ofSeconds(counter.resetSeconds)));
    }
  }

  private static CallerCounterView of(Usage usage, Allowance allowance) {
    Limit limit = allowance.limit();
    return new CallerCounterView(
        usage.charge().rule(),
        usage.shadow(),
        usage.charge().caller().toString(),
        usage.charge().quota().algorithm().toString(),
        limit.count(),
        limit.window().seconds(),
        limit.capacity() - allowance.remaining(),
        allowance.remaining(),
        allowance.resetSeconds(),
        limit.toString());
  }
}
