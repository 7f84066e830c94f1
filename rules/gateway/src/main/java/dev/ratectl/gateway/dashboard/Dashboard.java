package dev.ratectl.gateway.dashboard;

import static org.springframework.web.servlet.function.RequestPredicates.all;

import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.admin.Failure;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.gateway.http.JsonBody;
import dev.ratectl.gateway.http.Refusal;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.plane.Web2Plane;
import java.util.function.Function;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * Maps each dashboard URL to its page. These routes match every remaining path, so they must be
 * registered last.
 */
public final class Dashboard implements AutoCloseable {
  private final Web2Plane plane;
  private final StoreWatch watch;
  private final SignIn signIn;

  public Dashboard(Web2Plane plane, Enforcer enforcer, AdminToken token) {
    this.plane = plane;
    this.watch = new StoreWatch(plane, enforcer);
    this.signIn = new SignIn(token);
  }

  public RouterFunction<ServerResponse> routes() {
    OverviewPage overview = new OverviewPage(plane, watch);
    RulesPage rules = new RulesPage(plane.revisions());
    RuleEditor editor = new RuleEditor(plane.revisions());
    BlocksPage blocks = new BlocksPage(plane.incidents());
    HistoryPage history = new HistoryPage(plane.revisions());
    ExplainPage explain = new ExplainPage(watch);
    return RouterFunctions.route()
        .POST("/sign-in", request -> signIn.enter(request).send())
        .POST("/sign-out", page(signIn::leave))
        .GET("/sign-in", page(visit -> Reply.seeOther("/")))
        .GET("/", page(overview::show))
        .POST("/reset", page(overview::reset))
        .GET("/rules", page(rules::show))
        .GET("/rules/new", page(editor::blank))
        .POST("/rules/new", page(editor::create))
        .GET("/rules/{id}", page(editor::open))
        .POST("/rules/{id}", page(editor::update))
        .POST("/rules/{id}/active", page(rules::setActive))
        .GET("/rules/{id}/delete", page(rules::askToDelete))
        .POST("/rules/{id}/delete", page(rules::delete))
        .GET("/blocks", page(blocks::show))
        .GET("/blocks/new", page(blocks::ask))
        .POST("/blocks/new", page(blocks::block))
        .POST("/blocks/lift", page(blocks::unblock))
        .GET("/history", page(history::list))
        .GET("/history/{number}", page(history::show))
        .POST("/history/{number}/rollback", page(history::rollBack))
        .GET("/explain", page(explain::show))
        .GET("/status", page(visit -> visit.show(200, "status", "")))
        .GET("/assets/{name}", page(visit -> Assets.get(visit.request().pathVariable("name"))))
        .route(all(), page(Dashboard::notFound))
        .build();
  }

  /**
   * Checks the session, the body size and the CSRF token. Only this method creates a {@link Visit},
   * so no page can be reached without these checks.
   */
  private HandlerFunction<ServerResponse> page(Function<Visit, Reply> handler) {
    return request -> {
      Session session = signIn.sessionOf(request);
      if (session == null) {
        return SignIn.demand(request).send();
      }
      Visit visit = new Visit(request, session, watch);
      try {
        if (request.servletRequest().getContentLengthLong() > JsonBody.MAX_BYTES) {
          throw Refusal.tooLarge(JsonBody.MAX_BYTES);
        }
        if (!visit.onlyReads() && !session.accepts(visit.params().text("csrf"))) {
          throw new Refusal(
              403, "This form does not belong to your session. Reload the page and try again.");
        }
        return handler.apply(visit).send();
      } catch (RuntimeException e) {
        Failure failure = Failure.of(e);
        return visit.show(failure.status(), "failure", failure).send();
      }
    };
  }

  private static Reply notFound(Visit visit) {
    throw new Refusal(
        404, "There is no such page. Rate-limit checks are served on the check port.");
  }

  @Override
  public void close() {
    watch.close();
  }
}
