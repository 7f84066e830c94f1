package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.http.RateLimitResponse;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestValues;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.RequestPath;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Checks each request to a WebFlux application once, and sends the error if it is denied. */
final class RateLimitWebFilter implements WebFilter, Ordered {
  private static final String ALREADY_CHECKED_ATTRIBUTE = RateLimitWebFilter.class.getName();

  private final RequestDecider decider;
  private final RequestReader reader;
  private final ReactiveIdentityResolver identities;
  private final Predicate<ServerWebExchange> applies;
  private final int order;

  RateLimitWebFilter(
      RequestDecider decider,
      RequestReader reader,
      ReactiveIdentityResolver identities,
      Predicate<ServerWebExchange> applies,
      int order) {
    this.decider = decider;
    this.reader = reader;
    this.identities = identities;
    this.applies = applies;
    this.order = order;
  }

  @Override
  public int getOrder() {
    return order;
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    if (!applies.test(exchange)
        || exchange.getAttributes().put(ALREADY_CHECKED_ATTRIBUTE, true) != null) {
      return chain.filter(exchange);
    }
    return Mono.deferContextual(
        context -> check(exchange, chain, ReactiveRequest.of(exchange, context)));
  }

  private Mono<Void> check(
      ServerWebExchange exchange, WebFilterChain chain, ReactiveRequest original) {
    RequestPath path = exchange.getRequest().getPath();
    if (WebFluxPaths.hasDotSegment(path)) {
      return refuse(exchange, "The path has a \".\" or \"..\" segment. Send it without them.");
    }
    ReceivedRequest received = original.received();
    if (WebFluxPaths.hasForwardedPrefix(path, received)) {
      if (WebFluxPaths.ROUTES_SEE_PREFIX && !reader.isFromTrustedHop(received)) {
        return refuse(exchange, "Only a trusted proxy may send X-Forwarded-Prefix.");
      }
      received = WebFluxPaths.asRouted(path, received);
    }
    if (reader.isExcluded(received)) {
      return chain.filter(exchange);
    }
    return decide(exchange, received, original.scheduler())
        .flatMap(decision -> respond(exchange, chain, RateLimitResponse.of(decision)));
  }

  private Mono<Decision> decide(
      ServerWebExchange exchange, ReceivedRequest received, Scheduler scheduler) {
    return read(exchange, received)
        .flatMap(
            request -> {
              Request other = reader.secondReading(received, request);
              Mono<Decision> decision = decideOne(request, scheduler);
              return other == null
                  ? decision
                  : decision.flatMap(first -> decideSecond(first, other, scheduler));
            });
  }

  private Mono<Decision> decideSecond(Decision first, Request other, Scheduler scheduler) {
    return first.allowed()
        ? decideOne(other, scheduler).map(second -> second.allowed() ? first : second)
        : Mono.just(first);
  }

  private Mono<Request> read(ServerWebExchange exchange, ReceivedRequest received) {
    String method = exchange.getRequest().getMethod().name();
    return Mono.zip(
            identities.identify(exchange).defaultIfEmpty(Identity.ANONYMOUS),
            exchange.getPrincipal().map(SecurityClaims::of).defaultIfEmpty(RequestValues.NONE))
        .map(caller -> reader.read(received, method, caller.getT1(), caller.getT2()));
  }

  /**
   * A decision completes on a thread that all decisions need, so the application must not continue
   * there. A client that disconnects does not cancel it, and so still spends its quota.
   */
  private Mono<Decision> decideOne(Request request, Scheduler scheduler) {
    CompletableFuture<Decision> decision = decider.decideAsync(request).toCompletableFuture();
    Mono<Decision> result = Mono.fromFuture(decision, /* suppressCancel= */ true);
    return decision.isDone() ? result : result.publishOn(scheduler);
  }

  private static Mono<Void> respond(
      ServerWebExchange exchange, WebFilterChain chain, RateLimitResponse answer) {
    ServerHttpResponse response = exchange.getResponse();
    if (!answer.allowed()) {
      answer.headers().forEach(response.getHeaders()::set);
      return sendProblem(response, answer.status(), answer.body());
    }
    // Set any earlier, they would be doubled by those of a back end, which a gateway appends.
    response.beforeCommit(
        () -> Mono.fromRunnable(() -> setMissing(response.getHeaders(), answer.headers())));
    return chain.filter(exchange);
  }

  private static void setMissing(HttpHeaders headers, Map<String, String> quota) {
    quota.forEach(
        (name, value) -> {
          if (headers.getFirst(name) == null) {
            headers.set(name, value);
          }
        });
  }

  private static Mono<Void> refuse(ServerWebExchange exchange, String detail) {
    return sendProblem(exchange.getResponse(), 400, RateLimitResponse.problem(400, detail));
  }

  private static Mono<Void> sendProblem(ServerHttpResponse response, int status, String json) {
    byte[] body = json.getBytes(UTF_8);
    response.setRawStatusCode(status);
    response.getHeaders().set(HttpHeaders.CONTENT_TYPE, RateLimitResponse.PROBLEM_JSON);
    response.getHeaders().setContentLength(body.length);
    return response.writeWith(Mono.fromSupplier(() -> response.bufferFactory().wrap(body)));
  }
}
