package dev.ratectl.gateway.api;

import static org.springframework.web.servlet.function.RequestPredicates.path;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.admin.GuessThrottle;
import dev.ratectl.gateway.admin.RequestParameters;
import dev.ratectl.gateway.metrics.PrometheusMetrics;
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
public final class AdminApiRoutes {
  private static final int MAX_OFFENDERS = 1_000;

  private final Web2Plane plane;
  private final PrometheusMetrics metrics;
  private final AdminToken token;
  private final GuessThrottle throttle;

  public AdminApiRoutes(
      Web2Plane plane, PrometheusMetrics metrics, AdminToken token, GuessThrottle throttle) {
    this.plane = plane;
    this.metrics = metrics;
    this.token = token;
    this.throttle = throttle;
  }

  public RouterFunction<ServerResponse> routes() {
    RuleApiHandlers rules = new RuleApiHandlers(plane.revisions());
    RequestPredicate all = pathWithOptionalSlash("/admin/rules");
    RequestPredicate one = pathWithOptionalSlash("/admin/rules/{id}");
    RequestPredicate violations = pathWithOptionalSlash("/admin/violations");
    return RouterFunctions.route()
        .GET(all, rules::list)
        .POST(all, rules::create)
        .route(all, methodNotAllowed("GET, POST"))
        .GET(one, rules::show)
        .PUT(one, rules::update)
        .DELETE(one, rules::delete)
        .route(one, methodNotAllowed("GET, PUT, DELETE"))
        .GET(violations, this::violations)
        .GET("/metrics", this::scrape)
        .route(violations.or(path("/metrics")), methodNotAllowed("GET"))
        .route(path("/admin/**"), AdminApiRoutes::notFound)
        .filter(throttle.filter(AdminToken::bearerOf, AdminResponse::message))
        .filter(this::requireToken)
        .build();
  }

  /**
   * Also matches a trailing slash, which APIShield's clients may send because Express ignores it.
   */
  private static RequestPredicate pathWithOptionalSlash(String pattern) {
    return path(pattern).or(path(pattern + "/"));
  }

  private ServerResponse requireToken(ServerRequest request, HandlerFunction<ServerResponse> next)
      throws Exception {
    if (!token.authenticates(request)) {
      return AdminResponse.message(
              401, "The admin token is missing or wrong. Send it as Authorization: Bearer TOKEN.")
          .toServerResponse();
    }
    return next.handle(request);
  }

  private ServerResponse violations(ServerRequest request) {
    Duration since = Durations.parse(new RequestParameters(request).text("since", "24h"));
    Violations found = plane.statistics().violations(since, MAX_OFFENDERS);
    Map<String, Object> body = new TreeMap<>(Map.of("ip", found.ip(), "user", found.user()));
    body.put("header", found.header());
    body.put("claim", found.claim());
    body.put("ipMaxUndercount", found.ipMaxUndercount());
    body.put("userMaxUndercount", found.userMaxUndercount());
    body.put("headerMaxUndercount", found.headerMaxUndercount());
    body.put("claimMaxUndercount", found.claimMaxUndercount());
    // Exact counts of addresses and users keep the shape that APIShield's clients know.
    body.remove("header", Map.of());
    body.remove("claim", Map.of());
    body.values().removeIf(value -> value.equals(0L));
    return AdminResponse.json(200, body).toServerResponse();
  }

  private ServerResponse scrape(ServerRequest request) {
    return AdminResponse.of(200, "text/plain;version=0.0.4", metrics.scrape()).toServerResponse();
  }

  private static HandlerFunction<ServerResponse> methodNotAllowed(String methods) {
    return request ->
        AdminResponse.message(405, "This route accepts only " + methods + ".")
            .withHeader("Allow", methods)
            .toServerResponse();
  }

  private static ServerResponse notFound(ServerRequest request) {
    return AdminResponse.message(
            404, "There is no such route. Use /admin/rules or /admin/violations.")
        .toServerResponse();
  }
}
