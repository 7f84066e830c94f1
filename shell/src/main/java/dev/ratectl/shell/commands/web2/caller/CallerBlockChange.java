package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code caller block} and {@code caller unblock}, and the steps that they share.
 *
 * @param blocked true for a block, false for an unblock
 * @param durable false while the change is stored only in Redis
 */
record CallerBlockChange(
    String caller,
    boolean blocked,
    @Nullable Instant until,
    boolean changed,
    boolean wouldChange,
    boolean durable,
    boolean dryRun)
    implements CommandResult {
  private static final Option<Subject> IP =
      Option.of(
          "ip", "ADDRESS_OR_CIDR", ValueType.of(Subject::address), "An IP address or a CIDR block");
  private static final Option<Subject> USER =
      Option.of("user", "ID", ValueType.of(Subject::user), "A user, from any address");
  static final List<Option<?>> OPTIONS = List.of(IP, USER);

  static Subject subject(Invocation call) {
    if (call.has(IP) == call.has(USER)) {
      throw CommandException.badInput("Specify one caller, with either --ip or --user.");
    }
    return call.get(call.has(IP) ? IP : USER);
  }

  static CallerBlockChange apply(Invocation call, Action action) {
    Web2Connection web2 = Web2Connection.of(call).announceTarget();
    Incidents incidents = web2.plane().incidents();
    IncidentPlan plan = incidents.plan(action);
    String caller = action.subject().toString();
    if (!action.active()) {
      warnOfOverlaps(call, plan);
    }
    if (call.isDryRun()) {
      Instant until =
          action.duration() == null
              ? null
              : plan.before().now().truncatedTo(ChronoUnit.MILLIS).plus(action.duration());
      return new CallerBlockChange(
          caller, action.active(), until, false, plan.changes(), false, true);
    }
    if (plan.changes()) {
      web2.confirmIfProtected((action.active() ? "Block " : "Unblock ") + caller + "?");
    }
    Applied applied = incidents.apply(plan, call.author(), call.reason().orElse(null));
    if (applied.warning() != null) {
      call.console().warn(applied.warning());
    }
    return new CallerBlockChange(
        caller,
        action.active(),
        applied.until(),
        applied.changed(),
        false,
        applied.warning() == null,
        false);
  }

  @Override
  public void describe(TextOutput text) {
    if (!changed && !wouldChange) {
      text.line(blocked ? "There is already a block on " : "There is no block on ", caller, ".");
    } else if (blocked) {
      text.line(
          dryRun ? "Dry run: this would block " : "Blocked ",
          caller,
          " until ",
          CallerBlockView.formatExpiry(until),
          ".");
    } else {
      text.line(dryRun ? "Dry run: this would unblock " : "Unblocked ", caller, ".");
    }
  }

  /**
   * Removing a block does not remove a wider block that contains it, or narrower ones inside it.
   */
  private static void warnOfOverlaps(Invocation call, IncidentPlan plan) {
    if (plan.action().subject() instanceof Subject.Network lifted) {
      List<String> others = new ArrayList<>();
      for (Incident block : plan.before().blocks()) {
        if (block.subject() instanceof Subject.Network other
            && !other.equals(lifted)
            && (other.block().contains(lifted.block().network())
                || lifted.block().contains(other.block().network()))) {
          others.add(other.block().toString());
        }
      }
      if (!others.isEmpty()) {
        call.console()
            .warn("These overlapping blocks remain in effect: " + String.join(", ", others) + ".");
      }
    }
  }
}
