package dev.ratectl.shell.commands.web2.caller;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.time.Duration;
import java.util.List;

/**
 * The counter for one limit of one rule, as {@code caller show} and {@code caller reset} list it.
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
    @JsonIgnore String limitText,
    @JsonIgnore String callerText) {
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
          counter.callerText,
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
        limit.toString(),
        format(usage.charge().caller()));
  }

  private static String format(Caller caller) {
    return caller.kind() == Target.CLAIM
        ? "claim " + PrintedUserIds.format(caller.id())
        : caller.toString();
  }
}
