package dev.ratectl.gateway.dashboard;

import static org.springframework.web.servlet.function.RequestPredicates.all;

import dev.ratectl.gateway.admin.AdminError;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.admin.GuessThrottle;
import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.JsonBodyParser;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.plane.Web2Plane;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * Maps each dashboard URL to its page. These routes match every remaining path, so they must be
 * registered last.
 */
public final class DashboardRoutes implements AutoCloseable {
  private final Web2Plane plane;
  private final StoreStatusPoller statusPoller;
  private final DashboardAuthenticator authenticator;
  private final GuessThrottle throttle;
  private final @Nullable ChainMonitor chain;

  public DashboardRoutes(
      Web2Plane plane,
      Enforcer enforcer,
      AdminToken token,
      GuessThrottle throttle,
      @Nullable ChainReader chain) {
    this.plane = plane;
    this.statusPoller = new StoreStatusPoller(plane, enforcer);
    this.authenticator = new DashboardAuthenticator(token);
    this.throttle = throttle;
    this.chain = chain == null ? null : new ChainMonitor(chain);
  }

  public RouterFunction<ServerResponse> routes() {
    OverviewPage overview = new OverviewPage(plane, statusPoller);
    PausePage pause = PausePage.forPause(plane.incidents());
    PausePage resume = PausePage.forResume(plane.incidents());
    RulesPage rules = new RulesPage(plane.revisions());
    RuleEditorPage editor = new RuleEditorPage(plane.revisions());
    BlocksPage blocks = new BlocksPage(plane);
    BlockFormPage blockAny = BlockFormPage.forAnyCaller(plane);
    BlockFormPage blockLinked = BlockFormPage.forLinkedCaller(plane);
    CallerRankings rankings = new CallerRankings(plane.statistics());
    TopCallersPage topCallers = new TopCallersPage(rankings);
    CallerPage caller = new CallerPage(plane.callers(), rankings, statusPoller);
    AuditPage audit = new AuditPage(plane);
    HistoryPage history = new HistoryPage(plane.revisions());
    ExplainPage explain = new ExplainPage(statusPoller);
    return RouterFunctions.route()
        .POST("/sign-in", this::signIn)
        .POST("/sign-out", page(authenticator::signOut))
        .GET("/sign-in", page(request -> AdminResponse.seeOther("/")))
        .GET("/", page(overview::show))
        .GET("/callers", page(topCallers::show))
        .GET("/caller", page(caller::show))
        .GET("/caller/block", page(blockLinked::show))
        .POST("/caller/block", page(blockLinked::block))
        .POST("/caller/unblock", page(blockLinked::unblock))
        .POST("/reset", page(caller::reset))
        .GET("/pause", page(pause::showConfirmation))
        .POST("/pause", page(pause::apply))
        .GET("/resume", page(resume::showConfirmation))
        .POST("/resume", page(resume::apply))
        .GET("/rules", page(rules::show))
        .GET("/rules/new", page(editor::showNewForm))
        .POST("/rules/new", page(editor::create))
        .GET("/rules/{id}", page(editor::showEditForm))
        .POST("/rules/{id}", page(editor::update))
        .POST("/rules/{id}/active", page(rules::setActive))
        .GET("/rules/{id}/delete", page(rules::showDeleteConfirmation))
        .POST("/rules/{id}/delete", page(rules::delete))
        .GET("/blocks", page(blocks::show))
        .GET("/blocks/new", page(blockAny::show))
        .POST("/blocks/new", page(blockAny::block))
        .POST("/blocks/lift", page(blockAny::unblock))
        .GET("/blocks/list/lift", page(blocks::showLiftConfirmation))
        .POST("/blocks/list/lift", page(blocks::liftList))
        .GET("/audit", page(audit::show))
        .GET("/history", page(history::list))
        .GET("/history/{number}", page(history::show))
        .POST("/history/{number}/rollback", page(history::rollBack))
        .GET("/explain", page(explain::show))
        .GET("/status", page(request -> request.render(200, "status", "")))
        .GET(
            "/assets/{name}",
            page(request -> StaticAssets.get(request.serverRequest().pathVariable("name"))))
        .route(all(), page(DashboardRoutes::notFound))
        .build();
  }

  private ServerResponse signIn(ServerRequest serverRequest) throws Exception {
    try {
      return throttled(
              DashboardAuthenticator::formToken,
              request -> authenticator.signIn(request).toServerResponse())
          .handle(serverRequest);
    } catch (RuntimeException e) {
      AdminError error = AdminError.of(e);
      return PageRenderer.renderSignIn(error.status(), error.message()).toServerResponse();
    }
  }

  /**
   * Checks the session, the body size and the CSRF token. Only this method creates a {@link
   * DashboardRequest}, so no page can be reached without these checks.
   */
  private HandlerFunction<ServerResponse> page(Function<DashboardRequest, AdminResponse> handler) {
    return throttled(
        authenticator::bearerWithoutSession,
        serverRequest -> {
          DashboardSession session = authenticator.sessionOf(serverRequest);
          if (session == null) {
            return DashboardAuthenticator.requireSignIn(serverRequest).toServerResponse();
          }
          DashboardRequest request =
              new DashboardRequest(serverRequest, session, statusPoller, chain);
          try {
            if (serverRequest.servletRequest().getContentLengthLong() > JsonBodyParser.MAX_BYTES) {
              throw ClientErrorException.tooLarge(JsonBodyParser.MAX_BYTES);
            }
            if (!request.isGet() && !session.matchesCsrfToken(request.params().text("csrf"))) {
              throw new ClientErrorException(
                  403, "This form does not belong to your session. Reload the page and try again.");
            }
            return handler.apply(request).toServerResponse();
          } catch (RuntimeException e) {
            AdminError error = AdminError.of(e);
            return request.render(error.status(), "failure", error).toServerResponse();
          }
        });
  }

  private HandlerFunction<ServerResponse> throttled(
      Function<ServerRequest, @Nullable String> candidate, HandlerFunction<ServerResponse> next) {
    return throttle.filter(candidate, PageRenderer::renderSignIn).apply(next);
  }

  private static AdminResponse notFound(DashboardRequest request) {
    throw new ClientErrorException(
        404, "There is no such page. Rate-limit checks are served on the check port.");
  }

  @Override
  public void close() {
    statusPoller.close();
    if (chain != null) {
      chain.close();
    }
  }
}
