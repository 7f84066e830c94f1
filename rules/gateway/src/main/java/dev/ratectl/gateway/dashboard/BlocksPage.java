package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.Durations;
import java.time.Duration;
import java.util.List;

/** The list of blocked callers, and the form that blocks a caller. */
final class BlocksPage {
  private static final int MAX_ROWS = 200;
  private static final List<String> FIELDS = List.of("kind", "id", "for", "reason");

  /** The newest blocks. {@code total} counts all of them. */
  record View(List<Row> rows, int total, String warning) {}

  record Row(Target kind, String id, Incident block) {
    static Row of(Incident block) {
      if (block.subject() instanceof Subject.User user) {
        return new Row(Target.USER, user.id(), block);
      }
      // Without its prefix length, a single IPv6 address would be parsed back as its whole /64.
      Cidr addresses = ((Subject.Network) block.subject()).block();
      String id =
          addresses.network().isIpv4()
              ? addresses.toString()
              : addresses.network() + "/" + addresses.prefix();
      return new Row(Target.IP, id, block);
    }
  }

  private final Incidents incidents;

  BlocksPage(Incidents incidents) {
    this.incidents = incidents;
  }

  AdminResponse show(DashboardRequest request) {
    IncidentState state = incidents.state();
    List<Incident> all = state.blocks();
    List<Row> newest = all.stream().limit(MAX_ROWS).map(Row::of).toList();
    return request.render(200, "blocks", new View(newest, all.size(), state.warning().orElse("")));
  }

  AdminResponse showBlockForm(DashboardRequest request) {
    return request.render(200, "block", FormState.submitted(request.params(), FIELDS));
  }

  AdminResponse block(DashboardRequest request) {
    FormState form = FormState.submitted(request.params(), FIELDS);
    Subject subject = form.parse("id", id -> subject(request));
    Duration duration = form.parse("for", text -> text.isBlank() ? null : Durations.parse(text));
    form.parse("reason", unused -> request.params().reason());
    Action action =
        subject == null ? null : form.parse("for", t -> Action.block(subject, duration));
    if (action == null || form.hasErrors()) {
      return request.render(400, "block", form);
    }
    return apply(request, action, "Blocked");
  }

  AdminResponse unblock(DashboardRequest request) {
    return apply(request, Action.unblock(subject(request)), "Unblocked");
  }

  private AdminResponse apply(DashboardRequest request, Action action, String verb) {
    var applied =
        incidents.apply(incidents.plan(action), request.author(), request.params().reason());
    String caller = PageFormat.escapeInvisible(action.subject().toString());
    String headline =
        applied.changed() ? verb + " " + caller + "." : "Nothing changed for " + caller + ".";
    String warning = applied.warning();
    return request.redirectWithBanner(
        "/blocks",
        warning == null ? PageBanner.success(headline, "") : PageBanner.warning(headline, warning));
  }

  private static Subject subject(DashboardRequest request) {
    String id = request.params().text("id");
    Target kind = Target.parse(request.params().text("kind"));
    return kind == Target.IP ? Subject.address(id) : Subject.user(id);
  }
}
