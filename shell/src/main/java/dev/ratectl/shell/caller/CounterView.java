package dev.ratectl.shell.caller;

import static dev.ratectl.shell.web2.RequestOptions.IP;
import static dev.ratectl.shell.web2.RequestOptions.METHOD;
import static dev.ratectl.shell.web2.RequestOptions.PATH;
import static dev.ratectl.shell.web2.RequestOptions.PLAN;
import static dev.ratectl.shell.web2.RequestOptions.USER;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.RequestOptions;
import dev.ratectl.shell.web2.Web2Connection;
import java.time.Duration;
import java.util.List;

/**
 * The counter for one limit of one rule, as {@code caller show} and {@code caller reset} select and
 * list it.
 */
record CounterView(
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
  static final String SELECTION =
      "With --path, it selects the counters that such a request would use. Without"
          + " --path, it selects every counter that the address or the user has in use,"
          + " under any rule.";

  /** Returns the counters that the options select. */
  static List<Usage> select(Invocation call) {
    if (!call.has(IP) && !call.has(USER)) {
      throw Failure.badInput("Specify a caller with --ip, --user or both.");
    }
    if (!call.has(PATH) && (call.has(PLAN) || call.has(METHOD))) {
      throw Failure.badInput("--plan and --method need --path. Add --path, or leave them out.");
    }
    Callers callers = Web2Connection.of(call).plane().callers();
    return call.has(PATH)
        ? callers.show(RequestOptions.request(call))
        : callers.showEverywhere(call.find(IP).orElse(null), call.find(USER).orElse(null));
  }

  static List<CounterView> of(List<Usage> usages) {
    return usages.stream()
        .flatMap(usage -> usage.allowances().stream().map(allowance -> of(usage, allowance)))
        .toList();
  }

  static void table(Text text, List<CounterView> counters) {
    text.table("RULE", "CALLER", "LIMIT", "USED", "LEFT", "REFILL IN");
    for (CounterView counter : counters) {
      text.row(
          counter.rule + (counter.shadow ? " (shadow)" : ""),
          counter.caller,
          counter.limitText,
          counter.used,
          (counter.remaining == 0 ? Style.BAD : Style.PLAIN).of(counter.remaining),
          counter.used == 0 ? null : Durations.format(Duration.ofSeconds(counter.resetSeconds)));
    }
  }

  private static CounterView of(Usage usage, Allowance allowance) {
    Limit limit = allowance.limit();
    return new CounterView(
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
