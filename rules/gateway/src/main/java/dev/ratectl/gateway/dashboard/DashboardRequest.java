package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminError;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.admin.RequestParameters;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.function.ServerRequest;

/** A dashboard request from a signed-in user, with the helpers that pages use to respond. */
record DashboardRequest(
    ServerRequest serverRequest,
    DashboardSession session,
    StoreStatusPoller statusPoller,
    @Nullable ChainMonitor chain) {
  private static final int MAX_WARNINGS = 5;

  static boolean isPoll(ServerRequest request) {
    return request.servletRequest().getHeader("HX-Request") != null;
  }

  RequestParameters params() {
    return new RequestParameters(serverRequest);
  }

  boolean isGet() {
    return serverRequest.servletRequest().getMethod().equals("GET");
  }

  /**
   * Returns the revision that the page displayed. A change to the rules is applied only if that is
   * still the newest.
   */
  OptionalLong displayedRevision() {
    return OptionalLong.of(params().requiredNumber("revision"));
  }

  Revision latestRevision() {
    return statusPoller.latestRevision(isPoll(serverRequest));
  }

  String author() {
    String origin = "dashboard at " + serverRequest.servletRequest().getRemoteAddr();
    return session.name().isEmpty() ? origin : session.name() + " (" + origin + ")";
  }

  /**
   * Returns the path and query that reload this page, or an empty string if the page is the
   * response to a posted form.
   */
  String reloadUrl() {
    String query = serverRequest.servletRequest().getQueryString();
    // A browser would read "//host" as the URL of another site.
    String path = serverRequest.servletRequest().getRequestURI().replaceFirst("^/+", "/");
    return isGet() ? path + (query == null ? "" : "?" + query) : "";
  }

  AdminResponse render(int status, String template, Object page) {
    return PageRenderer.renderPage(status, template, this, page);
  }

  AdminResponse redirectWithBanner(String next, PageBanner result) {
    session.setFlashMessage(result);
    return AdminResponse.seeOther(next);
  }

  /** Applies the plan with this user as its author, and redirects to the next page. */
  AdminResponse applyAndRedirect(Revisions revisions, Plan plan, String headline, String next) {
    return applyAndRedirect(revisions, plan, List.of(), headline, next);
  }

  /** The banner has the given warnings about the fields, and any about the rule set as a whole. */
  AdminResponse applyAndRedirect(
      Revisions revisions, Plan plan, List<String> fieldWarnings, String headline, String next) {
    Revision after = revisions.apply(plan, author(), params().reason());
    if (!plan.commits()) {
      return redirectWithBanner(
          next, PageBanner.success("Nothing changed.", "The rules were already in that state."));
    }
    String warnings =
        Stream.concat(fieldWarnings.stream(), plan.warnings().stream())
            .limit(MAX_WARNINGS)
            .map(warning -> " " + AdminError.capitalise(warning))
            .collect(Collectors.joining());
    String detail = "Revision " + after.number() + " is in effect." + warnings;
    return redirectWithBanner(
        next,
        warnings.isEmpty()
            ? PageBanner.success(headline, detail)
            : PageBanner.warning(headline, detail));
  }
}
