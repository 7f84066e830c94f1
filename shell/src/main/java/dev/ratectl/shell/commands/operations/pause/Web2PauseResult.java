package dev.ratectl.shell.commands.operations.pause;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import org.jspecify.annotations.Nullable;

/**
 * The result of pausing or resuming the Web2 plane.
 *
 * @param needed whether the plane was in the other state
 * @param warning set when the change is stored only in Redis, and so is not yet durable
 */
record Web2PauseResult(
    boolean changed, boolean paused, boolean dryRun, boolean needed, @Nullable String warning)
    implements CommandResult {

  static Web2PauseResult setPaused(Invocation call, boolean paused) {
    Web2Connection web2 = Web2Connection.of(call).announceTarget();
    Incidents incidents = web2.plane().incidents();
    IncidentPlan plan = incidents.plan(paused ? Action.pause() : Action.resume());
    if (call.isDryRun()) {
      warnIfNoRules(call, web2.plane());
      return new Web2PauseResult(false, paused, true, plan.changes(), null);
    }
    if (!paused && plan.changes()) {
      web2.confirmIfProtected("Resume the Web2 plane?");
    }
    Applied applied = incidents.apply(plan, call.author(), call.reason().orElse(null));
    if (applied.warning() != null) {
      call.console().warn(applied.warning());
    }
    warnIfNoRules(call, web2.plane());
    return new Web2PauseResult(
        applied.changed(), paused, false, applied.changed(), applied.warning());
  }

  /** A misspelt namespace can be paused like any other, while the real one keeps serving. */
  private static void warnIfNoRules(Invocation call, Web2Plane plane) {
    try {
      if (!plane.revisions().isAnyPublished()) {
        call.console()
            .warn(
                "The namespace \""
                    + plane.namespace()
                    + "\" has no published rules. Check that it is the one that your gateways use.");
      }
    } catch (RulesException unanswered) {
      // This is only advice, and must not turn a pause that worked into a failure.
    }
  }

  @Override
  public void describe(TextOutput text) {
    if (!needed) {
      text.paragraph(
          paused
              ? "Already paused on Web2."
              : "Not paused on Web2, so there is nothing to resume.");
    } else if (dryRun) {
      text.paragraph(
          "Dry run: this would ", paused ? "pause" : "resume", " the Web2 plane. Nothing changed.");
    } else {
      text.paragraph(Style.GOOD.of(paused ? "Paused on Web2." : "Resumed on Web2."));
    }
  }
}
