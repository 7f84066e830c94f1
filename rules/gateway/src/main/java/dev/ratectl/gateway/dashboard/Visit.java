package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Params;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import java.util.OptionalLong;
import org.springframework.web.servlet.function.ServerRequest;

/** A request from someone who has signed in. */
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
   * The revision that the page showed. A change to the rules is made on that one, or not at all.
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

  /** The path and query that show this page again, or empty for the answer to a form. */
  String address() {
    String query = request.servletRequest().getQueryString();
    // "//host" would be another site.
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

  /** Applies the plan in this person's name, and goes on to the next page. */
  Reply commit(Revisions revisions, Plan plan, String headline, String next) {
    Revision after = revisions.apply(plan, author(), params().reason());
    return done(
        next,
        plan.commits()
            ? Banner.good(headline, "Revision " + after.number() + " is in force.")
            : Banner.good("Nothing changed.", "The rules were already so."));
  }
}
