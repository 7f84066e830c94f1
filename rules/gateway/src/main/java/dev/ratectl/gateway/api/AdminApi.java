package dev.ratectl.gateway.api;

import static org.springframework.web.servlet.function.RequestPredicates.path;

import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.admin.Params;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.gateway.metrics.MeteredEnforcer;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.stats.Violations;
import dev.ratectl.rules.text.Durations;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * The routes that require the bearer token. They accept no cookie, so a page on another site cannot
 * call them.
 */
public final class AdminApi {
  private static final int MOST_OFFENDERS = 1_000;

  private final Web2Plane plane;
  private final MeteredEnforcer metrics;
  private final AdminToken token;

  public AdminApi(Web2Plane plane, MeteredEnforcer metrics, AdminToken token) {
    this.plane = plane;
    this.metrics = metrics;
    this.token = token;
  }

  public RouterFunction<ServerResponse> routes() {
    RuleRoutes rules = new RuleRoutes(plane.revisions());
    RequestPredicate all = at("/admin/rules");
    RequestPredicate one = at("/admin/rules/{id}");
    RequestPredicate violations = at("/admin/violations");
    return RouterFunctions.route()
        .GET(all, rules::list)
        .POST(all, rules::create)
        .route(all, only("GET, POST"))
        .GET(one, rules::show)
        .PUT(one, rules::update)
        .DELETE(one, rules::delete)
        .route(one, only("GET, PUT, DELETE"))
        .GET(violations, this::violations)
        .GET("/metrics", this::scrape)
        .route(violations.or(path("/metrics")), only("GET"))
        .route(path("/admin/**"), AdminApi::notFound)
        .filter(this::guard)
        .build();
  }

  /**
   * Also matches a trailing slash, which APIShield's clients may send because Express ignores it.
   */
  private static RequestPredicate at(String pattern) {
    return path(pattern).or(path(pattern + "/"));
  }

  private ServerResponse guard(ServerRequest request, HandlerFunction<ServerResponse> next)
      throws Exception {
    if (!token.isCarriedBy(request)) {
      return Reply.message(
              401, "The admin token is missing or wrong. Send it as Authorization: Bearer TOKEN.")
          .send();
    }
    return next.handle(request);
  }

  private ServerResponse violations(ServerRequest request) {
    Duration since = Durations.parse(new Params(request).text("since", "24h"));
    Violations found = plane.statistics().violations(since, MOST_OFFENDERS);
    return Reply.json(200, new TreeMap<>(Map.of("ip", found.ip(), "user", found.user()))).send();
  }

  private ServerResponse scrape(ServerRequest request) {
    return Reply.of(200, "text/plain;version=0.0.4", metrics.scrape()).send();
  }

  private static HandlerFunction<ServerResponse> only(String methods) {
    return request ->
        Reply.message(405, "This route accepts only " + methods + ".")
            .with("Allow", methods)
            .send();
  }

  private static ServerResponse notFound(ServerRequest request) {
    return Reply.message(404, "There is no such route. Use /admin/rules or /admin/violations.")
        .send();
  }
}
