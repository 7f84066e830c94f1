package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.JsonBody;
import dev.ratectl.gateway.http.Refusal;
import dev.ratectl.gateway.identity.Identities;
import dev.ratectl.gateway.metrics.MeteredEnforcer;
import dev.ratectl.rules.http.Answer;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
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
  private final CidrSet trustedProxies;
  private final TrustedHops hops;
  private final Identities identities;
  private final AtomicBoolean warnedOfNoPath = new AtomicBoolean();

  public CheckRoutes(
      MeteredEnforcer enforcer, CidrSet trustedProxies, TrustedHops hops, Identities identities) {
    this.enforcer = enforcer;
    this.trustedProxies = trustedProxies;
    this.hops = hops;
    this.identities = identities;
  }

  void serve(Exchange exchange) throws IOException {
    try {
      route(exchange);
    } catch (Refusal refusal) {
      refuse(exchange, refusal.status(), refusal.detail());
    } catch (RuntimeException fault) {
      LOG.error("A check failed.", fault);
      refuse(exchange, 500, "An internal error occurred. See the gateway's log for the cause.");
    }
  }

  private void route(Exchange exchange) throws IOException {
    if (exchange.response().isError()) {
      throw Refusal.badRequest("The request is not well-formed HTTP, or its headers are too long.");
    }
    ClientAddress peer = exchange.peer();
    if (!trustedProxies.contains(peer)) {
      throw new Refusal(
          403,
          peer
              + " is not a trusted proxy of this gateway. To allow it, add it to --trusted-proxy.");
    }
    String path = exchange.path();
    switch (path) {
      case "/v1/check" -> check(exchange);
      case "/v1/forward-auth" ->
          tellProxy(exchange, decide(exchange, peer, Forwarded.of(exchange)));
      case "/v1/auth-request" ->
          tellNginx(exchange, decide(exchange, peer, Forwarded.byNginx(exchange)));
      default -> {
        if (!path.startsWith(EXT_AUTHZ + "/") && !path.equals(EXT_AUTHZ)) {
          throw new Refusal(
              404,
              "This port serves /v1/check, /v1/forward-auth, /v1/auth-request and /v1/ext-authz.");
        }
        String original = path.substring(EXT_AUTHZ.length());
        tellEnvoy(exchange, decide(exchange, peer, exchange.method(), original));
      }
    }
  }

  private void check(Exchange exchange) throws IOException {
    if (!exchange.method().equals("POST")) {
      exchange.setHeader("Allow", "POST");
      throw new Refusal(405, "Send a POST with {ip, user, plan, method, path, cost}.");
    }
    CheckBody body = CheckBody.parse(exchange.body(JsonBody.MAX_BYTES));
    Request request = body.request();
    if (request.user() == null) {
      Identity who = identities.of(exchange::header);
      request = request.withUser(who.user(), request.plan() != null ? request.plan() : who.plan());
    }
    Answer answer = Answer.of(enforcer.decide(request, body.cost()));
    answer.headers().forEach(exchange::setHeader);
    exchange.send(answer.status(), answer.contentType(), answer.body());
  }

  private Answer decide(Exchange exchange, ClientAddress proxy, Forwarded asked) {
    if (asked.target() == null && !warnedOfNoPath.getAndSet(true)) {
      LOG.warn(
          "A check from {} has no X-Forwarded-Uri header, so its path is treated as / and"
              + " the rules for its real path do not apply. Configure the proxy to set that"
              + " header. This is logged only once.",
          proxy);
    }
    return decide(
        exchange,
        proxy,
        Objects.requireNonNullElse(asked.method(), exchange.method()),
        Objects.requireNonNullElse(asked.target(), "/"));
  }

  private Answer decide(Exchange exchange, ClientAddress proxy, String method, String target) {
    ClientAddress client = hops.clientBehind(proxy, exchange.headerLines(TrustedHops.HEADER));
    Identity who = identities.of(exchange::header);
    Request request = new Request(client, who.user(), who.plan(), method, RequestPath.of(target));
    return Answer.of(enforcer.decide(request, 1));
  }

  private static void tellProxy(Exchange exchange, Answer answer) throws IOException {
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
  private static void tellNginx(Exchange exchange, Answer answer) {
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
  private static void tellEnvoy(Exchange exchange, Answer answer) throws IOException {
    tellProxy(exchange, answer.status() < 500 ? answer : new Answer(answer.decision(), 429));
  }

  private static void refuse(Exchange exchange, int status, String detail) throws IOException {
    exchange.send(status, Answer.PROBLEM_JSON, Answer.problem(status, detail));
  }
}
