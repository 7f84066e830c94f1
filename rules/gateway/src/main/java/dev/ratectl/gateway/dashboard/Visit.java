package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Params;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import java.util.OptionalLong;
import org.springframework.web.servlet.function.ServerRequest;

/** A dashboard request from a signed-in user, with the helpers that pages use to respond. */
record Visit(ServerRequest request, Session session, StoreWatch watch) {
  static boolean isPoll(ServerRequest request) {
    return request.servletRequest().getHeader("HX-Request") != null;
  }

  Params params() {
    return new Params(request);
  }

  boolean onlyReads() {
    return request.servletRequest().getMethod().equals("GET");
  }

  /**
   * Returns the revision that the page displayed. A change to the rules is applied only if that is
   * still the newest.
   */
  OptionalLong seenRevision() {
    return OptionalLong.of(params().requiredNumber("revision"));
  }

  Revision latest() {
    return watch.latest(isPoll(request));
  }

  String author() {
    String place = "dashboard at " + request.servletRequest().getRemoteAddr();
    return session.name().isEmpty() ? place : session.name() + " (" + place + ")";
  }

  /**
   * Returns the path and query that reload this page, or an empty string if the page is the
   * response to a posted form.
   */
  String address() {
    String query = request.servletRequest().getQueryString();
    // A browser would read "//host" as the URL of another site.
    String path = request.servletRequest().getRequestURI().replaceFirst("^/+", "/");
    return onlyReads() ? path + (query == null ? "" : "?" + query) : "";
  }

  Reply show(int status, String template, Object page) {
    return Templates.page(status, template, this, page);
  }

  Reply done(String next, Banner result) {
    session.tell(result);
    return Reply.seeOther(next);
  }

  /** Applies the plan with this user as its author, and redirects to the next page. */
  Reply commit(Revisions revisions, Plan plan, String headline, String next) {
    Revision after = revisions.apply(plan, author(), params().reason());
    return done(
        next,
        plan.commits()
            ? Banner.good(headline, "Revision " + after.number() + " is in effect.")
            : Banner.good("Nothing changed.", "The rules were already in that state."));
  }
}
