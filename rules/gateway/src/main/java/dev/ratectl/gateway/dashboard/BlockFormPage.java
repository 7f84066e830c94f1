package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockLists;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.text.Durations;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Blocks and unblocks one caller, from the list of blocks or from the caller's own page. */
final class BlockFormPage {
  private static final List<String> FIELDS = List.of("kind", "id", "for", "reason");

  /**
   * The form.
   *
   * @param caller null if the form asks for one
   * @param warnedAbout the caller that the warnings are about, which the form sends back
   */
  record View(
      FormState form, @Nullable CallerLink caller, List<String> warnings, String warnedAbout) {}

  private final Web2Plane plane;
  private final boolean onCallerPage;

  private BlockFormPage(Web2Plane plane, boolean onCallerPage) {
    this.plane = plane;
    this.onCallerPage = onCallerPage;
  }

  /** The caller is typed into the form, and a change leads to the list of blocks. */
  static BlockFormPage forAnyCaller(Web2Plane plane) {
    return new BlockFormPage(plane, false);
  }

  /** The caller is in the URL, and a change leads to its page. */
  static BlockFormPage forLinkedCaller(Web2Plane plane) {
    return new BlockFormPage(plane, true);
  }

  AdminResponse show(DashboardRequest request) {
    FormState form = FormState.submitted(request.params(), FIELDS);
    return request.render(200, "block", new View(form, linkedCaller(request), List.of(), ""));
  }

  AdminResponse block(DashboardRequest request) {
    FormState form = FormState.submitted(request.params(), FIELDS);
    Subject subject = form.parse("id", id -> CallerLink.parse(request.params()));
    Duration duration = form.parse("for", text -> text.isBlank() ? null : Durations.parse(text));
    form.parse("reason", unused -> request.params().reason());
    form.parse("for", unused -> checked(duration));
    if (subject == null || form.hasErrors()) {
      return request.render(400, "block", new View(form, linkedCaller(request), List.of(), ""));
    }
    // A confirmation holds only for the network that was warned about, as the field can be edited.
    String id = CallerLink.of(subject).id();
    List<String> warnings =
        request.params().text("confirmed").equals(id)
            ? List.of()
            : plane.blockWarnings(List.of(subject));
    if (!warnings.isEmpty()) {
      return request.render(200, "block", new View(form, linkedCaller(request), warnings, id));
    }
    return apply(request, subject, true, duration);
  }

  AdminResponse unblock(DashboardRequest request) {
    return apply(request, CallerLink.parse(request.params()), false, null);
  }

  private static @Nullable Duration checked(@Nullable Duration duration) {
    Action.checkDuration(duration);
    return duration;
  }

  private Applied store(
      DashboardRequest request, Subject subject, boolean blocks, @Nullable Duration duration) {
    String reason = request.params().reason();
    if (subject instanceof Subject.Header header) {
      BlockListAction action =
          blocks
              ? BlockListAction.blockHeader(header, duration)
              : BlockListAction.unblockHeader(header);
      BlockLists.Applied applied = plane.blockLists().apply(action, request.author(), reason);
      return new Applied(!applied.changes().isEmpty(), null, applied.warning());
    }
    Incidents incidents = plane.incidents();
    return incidents.apply(
        incidents.plan(new Action(subject, blocks, duration)), request.author(), reason);
  }

  private AdminResponse apply(
      DashboardRequest request, Subject subject, boolean blocks, @Nullable Duration duration) {
    Applied applied = store(request, subject, blocks, duration);
    request.statusPoller().awaitEnforced(subject, blocks);

    String caller = PageFormat.escapeInvisible(subject.toString());
    String change = (blocks ? "Blocked " : "Unblocked ") + caller + ".";
    String headline = applied.changed() ? change : "Nothing changed for " + caller + ".";
    String warning = applied.warning() == null ? "" : applied.warning();
    if (!blocks && isBlockedByOthers(request, subject)) {
      warning =
          ("It is still blocked by a wider block, a block list or the deny list. Its page says which. "
                  + warning)
              .strip();
    }
    return request.redirectWithBanner(
        onCallerPage ? CallerLink.of(subject).path() : "/blocks",
        warning.isEmpty()
            ? PageBanner.success(headline, "")
            : PageBanner.warning(headline, warning));
  }

  private static boolean isBlockedByOthers(DashboardRequest request, Subject subject) {
    CallerStanding standing = CallerStanding.of(subject, request.statusPoller());
    return standing.deniedBy() != null
        || standing.blocks().stream()
            .anyMatch(block -> block.list() != null || !block.subject().equals(subject));
  }

  private @Nullable CallerLink linkedCaller(DashboardRequest request) {
    return onCallerPage ? CallerLink.of(CallerLink.parse(request.params())) : null;
  }
}
