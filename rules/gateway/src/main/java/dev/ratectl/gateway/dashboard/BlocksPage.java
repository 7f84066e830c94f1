package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Reply;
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
  private static final int ROWS = 200;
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

  Reply show(Visit visit) {
    IncidentState state = incidents.state();
    List<Incident> all = state.blocks();
    List<Row> newest = all.stream().limit(ROWS).map(Row::of).toList();
    return visit.show(200, "blocks", new View(newest, all.size(), state.warning().orElse("")));
  }

  Reply ask(Visit visit) {
    return visit.show(200, "block", Form.sent(visit.params(), FIELDS));
  }

  Reply block(Visit visit) {
    Form form = Form.sent(visit.params(), FIELDS);
    Subject subject = form.parse("id", id -> subject(visit));
    Duration length = form.parse("for", text -> text.isBlank() ? null : Durations.parse(text));
    form.parse("reason", unused -> visit.params().reason());
    Action action = subject == null ? null : form.parse("for", t -> Action.block(subject, length));
    if (action == null || form.hasErrors()) {
      return visit.show(400, "block", form);
    }
    return apply(visit, action, "Blocked");
  }

  Reply unblock(Visit visit) {
    return apply(visit, Action.unblock(subject(visit)), "Unblocked");
  }

  private Reply apply(Visit visit, Action action, String verb) {
    var applied = incidents.apply(incidents.plan(action), visit.author(), visit.params().reason());
    String caller = Words.visible(action.subject().toString());
    String headline =
        applied.changed() ? verb + " " + caller + "." : "Nothing changed for " + caller + ".";
    String warning = applied.warning();
    return visit.done(
        "/blocks", warning == null ? Banner.good(headline, "") : Banner.warning(headline, warning));
  }

  private static Subject subject(Visit visit) {
    String id = visit.params().text("id");
    Target kind = Target.parse(visit.params().text("kind"));
    return kind == Target.IP ? Subject.address(id) : Subject.user(id);
  }
}
