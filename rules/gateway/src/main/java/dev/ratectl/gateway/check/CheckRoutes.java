package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.identity.IdentityExtractor;
import dev.ratectl.rules.http.RateLimitResponse;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RequestValues;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.monitor.MeteredEnforcer;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The four routes that ask for a decision. They differ only in the format of the request and the
 * response.
 */
public final class CheckRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(CheckRoutes.class);
  private static final String EXT_AUTHZ = "/v1/ext-authz";

  private final MeteredEnforcer enforcer;
  private final Supplier<RuleSet> currentRules;
  private final CidrSet trustedProxies;
  private final TrustedHops hops;
  private final IdentityExtractor identityExtractor;
  private final AtomicBoolean warnedOfMissingUri = new AtomicBoolean();
  private final AtomicBoolean warnedOfUnreadableAddress = new AtomicBoolean();

  public CheckRoutes(
      MeteredEnforcer enforcer,
      Supplier<RuleSet> currentRules,
      CidrSet trustedProxies,
      TrustedHops hops,
      IdentityExtractor identityExtractor) {
    this.enforcer = enforcer;
    this.currentRules = currentRules;
    this.trustedProxies = trustedProxies;
    this.hops = hops;
    this.identityExtractor = identityExtractor;
  }

  void serve(CheckExchange exchange) throws IOException {
    try {
      route(exchange);
    } catch (ClientErrorException clientError) {
      sendProblem(exchange, clientError.status(), clientError.detail());
    } catch (RuntimeException unexpected) {
      LOG.error("A check failed.", unexpected);
      sendProblem(
          exchange, 500, "An internal error occurred. See the gateway's log for the cause.");
    }
  }

  private void route(CheckExchange exchange) throws IOException {
    if (exchange.response().isError()) {
      throw ClientErrorException.badRequest(
          "The request is not well-formed HTTP, or its headers are too long.");
    }
    ClientAddress peer = exchange.peer();
    if (!trustedProxies.contains(peer)) {
      throw new ClientErrorException(
          403,
          peer
              + " is not a trusted proxy of this gateway. To allow it, add it to --trusted-proxy.");
    }
    String path = exchange.path();
    switch (path) {
      case "/v1/check" -> handleJsonCheck(exchange);
      case "/v1/forward-auth" ->
          respondToProxy(
              exchange,
              decide(
                  exchange, peer, ForwardedRequest.fromForwardAuth(exchange, this::hostMatters)));
      case "/v1/auth-request" ->
          respondToNginx(
              exchange,
              decide(exchange, peer, ForwardedRequest.fromNginx(exchange, this::hostMatters)));
      default -> {
        if (!path.startsWith(EXT_AUTHZ + "/") && !path.equals(EXT_AUTHZ)) {
          throw new ClientErrorException(
              404,
              "This port serves /v1/check, /v1/forward-auth, /v1/auth-request and /v1/ext-authz.");
        }
        String original = path.substring(EXT_AUTHZ.length());
        respondToEnvoy(
            exchange, decide(exchange, peer, ForwardedRequest.fromEnvoy(exchange, original)));
      }
    }
  }

  private void handleJsonCheck(CheckExchange exchange) throws IOException {
    if (!exchange.method().equals("POST")) {
      exchange.setHeader("Allow", "POST");
      throw new ClientErrorException(
          405, "Send a POST with {ip, user, plan, method, host, path, headers, cost}.");
    }
    CheckRequestBody body = CheckRequestBody.parse(exchange.readBody());
    Request request =
        identityExtractor.identify(body.request(), name -> identityLines(name, exchange, body));
    RateLimitResponse answer = RateLimitResponse.of(enforcer.decide(request, body.cost()));
    answer.headers().forEach(exchange::setHeader);
    exchange.send(answer.status(), answer.contentType(), answer.body());
  }

  /**
   * The body's headers are the client's own word. A token among them is verified, so it may be
   * used, but they never name a user or a plan.
   */
  private static List<String> identityLines(
      String name, CheckExchange exchange, CheckRequestBody body) {
    List<String> own = exchange.headerLines(name);
    return own.isEmpty() && name.equals("authorization") ? body.request().headers().get(name) : own;
  }

  private RateLimitResponse decide(
      CheckExchange exchange, ClientAddress proxy, ForwardedRequest forwarded) {
    if (forwarded.target() == null && !warnedOfMissingUri.getAndSet(true)) {
      LOG.warn(
          "A check from {} has no X-Forwarded-Uri header, so its path is treated as / and"
              + " the rules for its real path do not apply. Configure the proxy to set that"
              + " header. This is logged only once.",
          proxy);
    }
    TrustedHops.Client client = hops.clientBehind(proxy, exchange.headerLines(TrustedHops.HEADER));
    if (client.unreadable() && !warnedOfUnreadableAddress.getAndSet(true)) {
      LOG.warn(
          "A check from {} has no client address in X-Forwarded-For, so it is counted as {} and"
              + " the allow list does not apply to it. Configure the proxy and the load balancer"
              + " to put the client's address in that header. This is logged only once.",
          proxy,
          client.address());
    }
    Request request =
        new Request(
            client.address(),
            null,
            null,
            Objects.requireNonNullElse(forwarded.method(), exchange.method()),
            RequestPath.of(Objects.requireNonNullElse(forwarded.target(), "/")),
            forwarded.host(),
            forwarded.headers(),
            RequestValues.NONE,
            client.unreadable());
    return RateLimitResponse.of(
        enforcer.decide(identityExtractor.identify(request, exchange::headerLines), 1));
  }

  /** A shadow rule must change no answer. */
  private boolean hostMatters() {
    return currentRules.get().rules().stream()
        .anyMatch(rule -> rule.active() && !rule.shadow() && rule.host() != null);
  }

  private static void respondToProxy(CheckExchange exchange, RateLimitResponse answer)
      throws IOException {
    answer.headers().forEach(exchange::setHeader);
    if (answer.allowed()) {
      exchange.send(200);
    } else {
      exchange.send(answer.status(), answer.contentType(), answer.body());
    }
  }

  /**
   * nginx turns any error status other than 401 and 403 into a 500 and drops the body, so the real
   * status and body are sent in headers.
   */
  private static void respondToNginx(CheckExchange exchange, RateLimitResponse answer) {
    answer.headers().forEach(exchange::setHeader);
    exchange.setHeader("X-Ratectl-Status", Integer.toString(answer.status()));
    if (!answer.allowed()) {
      exchange.setHeader("X-Ratectl-Problem", answer.body());
    }
    exchange.send(answer.allowed() ? 200 : 403);
  }

  /**
   * Envoy treats a 5xx as a failure of the gateway and may then allow the request, so it gets a 429
   * instead.
   */
  private static void respondToEnvoy(CheckExchange exchange, RateLimitResponse answer)
      throws IOException {
    respondToProxy(
        exchange, answer.status() < 500 ? answer : new RateLimitResponse(answer.decision(), 429));
  }

  private static void sendProblem(CheckExchange exchange, int status, String detail)
      throws IOException {
    exchange.send(
        status, RateLimitResponse.PROBLEM_JSON, RateLimitResponse.problem(status, detail));
  }
}
