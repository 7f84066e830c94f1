package dev.ratectl.shell.caller;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.Web2Connection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code caller block} and {@code caller unblock}, and the steps that they share.
 *
 * @param blocked true for a block, false for an unblock
 * @param durable false while the change is stored only in Redis
 */
record BlockChange(
    String caller,
    boolean blocked,
    @Nullable Instant until,
    boolean changed,
    boolean wouldChange,
    boolean durable,
    boolean dryRun)
    implements Result {
  private static final Option<Subject> IP =
      Option.of(
          "ip", "ADDRESS_OR_CIDR", Value.of(Subject::address), "An IP address or a CIDR block");
  private static final Option<Subject> USER =
      Option.of("user", "ID", Value.of(Subject::user), "A user, from any address");
  static final List<Option<?>> OPTIONS = List.of(IP, USER);

  static Subject subject(Invocation call) {
    if (call.has(IP) == call.has(USER)) {
      throw Failure.badInput("Specify one caller, with either --ip or --user.");
    }
    return call.get(call.has(IP) ? IP : USER);
  }

  static BlockChange make(Invocation call, Action action) {
    Web2Connection web2 = Web2Connection.of(call).announce();
    Incidents incidents = web2.plane().incidents();
    IncidentPlan plan = incidents.plan(action);
    String caller = action.subject().toString();
    if (!action.active()) {
      warnOfOverlaps(call, plan);
    }
    if (call.isDryRun()) {
      Instant until = action.duration() == null ? null : Instant.now().plus(action.duration());
      return new BlockChange(caller, action.active(), until, false, plan.changes(), false, true);
    }
    if (plan.changes()) {
      web2.confirmIfProtected((action.active() ? "Block " : "Unblock ") + caller + "?");
    }
    Applied applied = incidents.apply(plan, call.author(), call.reason().orElse(null));
    if (applied.warning() != null) {
      call.console().warn(applied.warning());
    }
    Instant until = applied.incident() == null ? null : applied.incident().until();
    return new BlockChange(
        caller, action.active(), until, applied.changed(), false, applied.warning() == null, false);
  }

  @Override
  public void describe(Text text) {
    if (!changed && !wouldChange) {
      text.line(blocked ? "There is already a block on " : "There is no block on ", caller, ".");
    } else if (blocked) {
      text.line(
          dryRun ? "Dry run: this would block " : "Blocked ",
          caller,
          " until ",
          BlockView.end(until),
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
