package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminError;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.Incidents;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The confirmation form of a pause of the Web2 plane, or of a resume. Showing it needs no store.
 */
final class PausePage {
  /**
   * The form.
   *
   * @param pause the pause that is known to be in effect
   * @param failure what went wrong when the form was last sent
   */
  record View(
      boolean pausing, FormState form, @Nullable Incident pause, @Nullable PageBanner failure) {}

  private final Incidents incidents;
  private final boolean pausing;

  private PausePage(Incidents incidents, boolean pausing) {
    this.incidents = incidents;
    this.pausing = pausing;
  }

  static PausePage forPause(Incidents incidents) {
    return new PausePage(incidents, true);
  }

  static PausePage forResume(Incidents incidents) {
    return new PausePage(incidents, false);
  }

  AdminResponse showConfirmation(DashboardRequest request) {
    return showForm(request, 200, form(request), null);
  }

  AdminResponse apply(DashboardRequest request) {
    FormState form = form(request);
    String reason = form.parse("reason", unused -> request.params().reason());
    if (form.hasErrors()) {
      return showForm(request, 400, form, null);
    }
    try {
      IncidentPlan plan = incidents.plan(pausing ? Action.pause() : Action.resume());
      Incident unseen = pausing ? null : unseenPause(request, plan).orElse(null);
      if (unseen != null) {
        PageBanner refusal =
            PageBanner.error(
                "Not resumed.",
                "There is a newer pause than the page showed. Read its reason below before you resume.");
        return request.render(409, "pause", new View(false, form, unseen, refusal));
      }
      Applied applied = incidents.apply(plan, request.author(), reason);
      request.statusPoller().awaitEnforced(plan.action());
      return request.redirectWithBanner("/", result(applied, request.chain()));
    } catch (RulesException e) {
      AdminError error = AdminError.of(e);
      String change = pausing ? "pause" : "resume";
      String detail = error.message() + " The chain was not touched.";
      PageBanner failure =
          e.kind() == RulesException.Kind.UNKNOWN
              ? PageBanner.warning("The outcome of the " + change + " is unknown.", detail)
              : PageBanner.error("The " + change + " failed.", detail);
      return showForm(request, error.status(), form, failure);
    }
  }

  /** A page that was left open must not end a later pause, whose reason it never showed. */
  private static Optional<Incident> unseenPause(DashboardRequest request, IncidentPlan plan) {
    OptionalLong shown = request.params().number("pause");
    return plan.before().pause().filter(pause -> !shown.equals(OptionalLong.of(pause.sequence())));
  }

  private PageBanner result(Applied applied, @Nullable ChainMonitor monitor) {
    // The banner stays on an open page, where someone else's later change can appear above it.
    String when = " at " + PageFormat.time(Instant.now()) + ".";
    String changed = (pausing ? "Paused" : "Resumed") + " the Web2 plane" + when;
    String unchanged =
        pausing
            ? "The Web2 plane was already paused" + when
            : "The Web2 plane was not paused" + when;
    String headline = applied.changed() ? changed : unchanged;
    String chain = "The chain was not touched. " + chainAdvice(monitor);
    return applied.warning() == null
        ? PageBanner.success(headline, chain)
        : PageBanner.warning(headline, applied.warning() + " " + chain);
  }

  private String chainAdvice(@Nullable ChainMonitor monitor) {
    ChainMonitor.StateView view = monitor == null ? null : monitor.state();
    var sample = view == null || view.doubt() != null ? null : view.sample();
    if (sample != null && sample.value().paused() == pausing) {
      return pausing ? "It was already paused." : "It was not paused.";
    }
    if (pausing) {
      return "To pause it, run: ratectl pause --plane chain";
    }
    return (sample == null ? "If it is paused too" : "It is still paused. To resume it")
        + ", run: ratectl resume --plane chain";
  }

  private AdminResponse showForm(
      DashboardRequest request, int status, FormState form, @Nullable PageBanner failure) {
    Incident pause = request.statusPoller().enforcedIncidents().pause().orElse(null);
    return request.render(status, "pause", new View(pausing, form, pause, failure));
  }

  private static FormState form(DashboardRequest request) {
    return FormState.submitted(request.params(), List.of("reason"));
  }
}
