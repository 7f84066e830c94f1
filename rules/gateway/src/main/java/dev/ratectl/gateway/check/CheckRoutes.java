package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.identity.IdentityExtractor;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.http.RateLimitResponse;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RequestValues;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.monitor.MeteredEnforcer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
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

  /** See {@link CheckHandler#serve}. */
  CompletionStage<CheckResponse> serve(CheckRequest check, Executor eventLoop) {
    ClientAddress peer = check.peer();
    if (!trustedProxies.contains(peer)) {
      throw new ClientErrorException(
          403,
          peer
              + " is not a trusted proxy of this gateway. To allow it, add it to --trusted-proxy.");
    }
    String path = check.path();
    return switch (path) {
      case "/v1/check" -> serveJsonCheck(check, eventLoop);
      case "/v1/forward-auth" ->
          decide(check, ForwardedRequest.fromForwardAuth(check, this::hostMatters))
              .thenApplyAsync(decision -> forProxy(RateLimitResponse.of(decision)), eventLoop);
      case "/v1/auth-request" ->
          decide(check, ForwardedRequest.fromNginx(check, this::hostMatters))
              .thenApplyAsync(decision -> forNginx(RateLimitResponse.of(decision)), eventLoop);
      default -> {
        if (!path.startsWith(EXT_AUTHZ + "/") && !path.equals(EXT_AUTHZ)) {
          throw new ClientErrorException(
              404,
              "This port serves /v1/check, /v1/forward-auth, /v1/auth-request and /v1/ext-authz.");
        }
        yield decide(check, ForwardedRequest.fromEnvoy(check, path.substring(EXT_AUTHZ.length())))
            .thenApplyAsync(decision -> forEnvoy(RateLimitResponse.of(decision)), eventLoop);
      }
    };
  }

  private CompletionStage<CheckResponse> serveJsonCheck(CheckRequest check, Executor eventLoop) {
    if (!check.method().equals("POST")) {
      return CompletableFuture.completedFuture(
          CheckResponse.problem(
                  405, "Send a POST with {ip, user, plan, method, host, path, headers, cost}.")
              .header("Allow", "POST"));
    }
    CheckRequestBody body = CheckRequestBody.parse(check.body());
    Request request =
        identityExtractor.identify(body.request(), name -> identityLines(name, check, body));
    return enforcer
        .decideAsync(request, body.cost())
        .thenApplyAsync(decision -> withBody(RateLimitResponse.of(decision)), eventLoop);
  }

  /**
   * The body's headers are the client's own word. A token among them is verified, so it may be
   * used, but they never name a user or a plan.
   */
  private static List<String> identityLines(
      String name, CheckRequest check, CheckRequestBody body) {
    List<String> own = check.headerLines(name);
    return own.isEmpty() && name.equals("authorization") ? body.request().headers().get(name) : own;
  }

  private CompletionStage<Decision> decide(CheckRequest check, ForwardedRequest forwarded) {
    ClientAddress proxy = check.peer();
    if (forwarded.target() == null && !warnedOfMissingUri.getAndSet(true)) {
      LOG.warn(
          "A check from {} has no X-Forwarded-Uri header, so its path is treated as / and"
              + " the rules for its real path do not apply. Configure the proxy to set that"
              + " header. This is logged only once.",
          proxy);
    }
    TrustedHops.Client client = hops.clientBehind(proxy, check.headerLines(TrustedHops.HEADER));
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
            Objects.requireNonNullElse(forwarded.method(), check.method()),
            RequestPath.of(Objects.requireNonNullElse(forwarded.target(), "/")),
            forwarded.host(),
            forwarded.headers(),
            RequestValues.NONE,
            client.unreadable());
    return enforcer.decideAsync(identityExtractor.identify(request, check::headerLines), 1);
  }

  /** A shadow rule must change no answer. */
  private boolean hostMatters() {
    return currentRules.get().rules().stream()
        .anyMatch(rule -> rule.active() && !rule.shadow() && rule.host() != null);
  }

  private static CheckResponse withBody(RateLimitResponse answer) {
    return new CheckResponse(answer.status())
        .headers(answer.headers())
        .body(answer.contentType(), answer.body());
  }

  private static CheckResponse forProxy(RateLimitResponse answer) {
    return answer.allowed() ? new CheckResponse(200).headers(answer.headers()) : withBody(answer);
  }

  /**
   * nginx turns any error status other than 401 and 403 into a 500 and drops the body, so the real
   * status and body are sent in headers.
   */
  private static CheckResponse forNginx(RateLimitResponse answer) {
    CheckResponse response =
        new CheckResponse(answer.allowed() ? 200 : 403)
            .headers(answer.headers())
            .header("X-Ratectl-Status", Integer.toString(answer.status()));
    return answer.allowed() ? response : response.header("X-Ratectl-Problem", answer.body());
  }

  /**
   * Envoy treats a 5xx as a failure of the gateway and may then allow the request, so it gets a 429
   * instead.
   */
  private static CheckResponse forEnvoy(RateLimitResponse answer) {
    return forProxy(answer.status() < 500 ? answer : new RateLimitResponse(answer.decision(), 429));
  }
}
