package dev.ratectl.shell.commands.web2.caller;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.web2.support.RequestOptions;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;

/** {@code caller check}. */
final class CallerCheckCommand implements Command {
  private static final Option<Long> COST =
      Option.of(
              "cost",
              "N",
              ValueType.number(1, Long.MAX_VALUE),
              "How much quota the request consumes")
          .orElse("1");

  record CheckResult(Decision decision, long cost, boolean dryRun) implements CommandResult {
    @Override
    public Object json() {
      return decision.report();
    }

    @Override
    public ExitCode exitCode() {
      return decision.allowed() ? ExitCode.DONE : ExitCode.DENIED;
    }

    @Override
    public void describe(TextOutput text) {
      String verdict = decision.allowed() ? "allowed" : "denied";
      text.paragraph(
          dryRun ? "Would be " : "Request ",
          (decision.allowed() ? Style.GOOD : Style.BAD).of(verdict),
          why(),
          decision.retryAfter() == null
              ? ""
              : " Retry in " + seconds(decision.retryAfterSeconds()) + ".");
      for (Decision.Shadow shadow : decision.shadows()) {
        String shadowVerdict = shadow.allowed() ? " would allow it." : " would deny it.";
        text.line("Shadow rule ", shadow.rule(), shadowVerdict);
      }
    }

    private String why() {
      return switch (decision.outcome()) {
        case ALLOWED, LIMITED -> byRule() + remaining() + " left" + (dryRun ? " now." : ".");
        case COST_TOO_HIGH ->
            byRule() + "a cost of " + cost + " exceeds the rule's capacity, so do not retry.";
        case ALLOW_LISTED -> ": the address is on the allow list.";
        case EXEMPT -> ": the rule " + decision.rule() + " exempts it.";
        case REPEATED_HEADER ->
            ": it repeats the header that the rule " + decision.rule() + " counts by.";
        case DENY_LISTED -> ": the address is on the deny list.";
        case BLOCKED -> ": the caller is blocked. To see by what, run `caller show`.";
        case PAUSED -> ": the Web2 plane is paused. To resume it, run `resume --plane web2`.";
        case STORE_UNAVAILABLE -> ": Redis is unreachable.";
      };
    }

    private String byRule() {
      return " by " + decision.rule() + " (" + requireNonNull(decision.allowance()).limit() + "): ";
    }

    private long remaining() {
      return requireNonNull(decision.allowance()).remaining();
    }

    private static String seconds(long seconds) {
      return Durations.format(Duration.ofSeconds(seconds));
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("caller check", "Allow or deny one request, consuming its quota")
        .detail(
            "Runs the same checks as a gateway: the pause, blocks, the allow and deny"
                + " lists, then the counters of the rule that applies. A denial exits with 3."
                + " With --dry-run it consumes no quota. If Redis is unreachable the command"
                + " fails, regardless of on_failure.")
        .with(RequestOptions.ALL)
        .with(COST)
        .example("caller check --ip 203.0.113.7 --method POST --path /api/login")
        .example(
            "caller check --ip 203.0.113.7 --user ana --plan pro --path /api/export --cost 10");
  }

  @Override
  public CommandResult run(Invocation call) {
    Callers callers = Web2Connection.of(call).plane().callers();
    Request request = RequestOptions.request(call);
    long cost = call.get(COST);
    Decision decision =
        call.isDryRun() ? callers.preview(request, cost) : callers.check(request, cost);
    return new CheckResult(decision, cost, call.isDryRun());
  }
}
