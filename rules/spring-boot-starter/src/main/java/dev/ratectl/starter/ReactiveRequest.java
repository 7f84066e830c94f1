package dev.ratectl.starter;

import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.ContextView;

/**
 * A request to a WebFlux application, as it was before Spring applied its forwarded headers.
 *
 * @param scheduler where the request continues after it has waited for a decision
 */
record ReactiveRequest(ReceivedRequest received, Scheduler scheduler) {
  /**
   * Keeps each request in the Reactor context. Spring's ForwardedHeaderTransformer runs before all
   * filters, and leaves them no way back to the original.
   */
  static HttpHandler capturing(HttpHandler application) {
    return (request, response) -> {
      ReactiveRequest original = read(request);
      return application
          .handle(request, response)
          .contextWrite(context -> context.put(ReactiveRequest.class, original));
    };
  }

  /** Nothing is captured if the application builds its own handler from the filter beans. */
  static ReactiveRequest of(ServerWebExchange exchange, ContextView context) {
    return context
        .<ReactiveRequest>getOrEmpty(ReactiveRequest.class)
        .orElseGet(() -> read(exchange.getRequest()));
  }

  private static ReactiveRequest read(ServerHttpRequest request) {
    ReactorNettyRequest netty = ReactorNettyRequest.of(request);
    String prefix = netty == null ? "" : netty.forwardedPrefix();
    ReceivedRequest received =
        new ReceivedRequest(
            addressOf(netty == null ? request.getRemoteAddress() : netty.peer()),
            withoutPrefix(request.getPath().value(), prefix),
            withoutPrefix(request.getPath().contextPath().value(), prefix),
            Objects.requireNonNullElse(request.getURI().getHost(), ""),
            name -> headerLines(request, name));
    // A servlet container has no event loop to return to, and its handlers may get away with
    // blocking, which the parallel scheduler forbids.
    return new ReactiveRequest(
        received, netty == null ? Schedulers.boundedElastic() : netty.eventLoop());
  }

  private static String withoutPrefix(String path, String prefix) {
    return path.startsWith(prefix) ? path.substring(prefix.length()) : path;
  }

  private static String addressOf(@Nullable SocketAddress peer) {
    if (!(peer instanceof InetSocketAddress socket)) {
      return "";
    }
    return socket.isUnresolved() ? socket.getHostString() : socket.getAddress().getHostAddress();
  }

  /** {@code HttpHeaders.get} has different signatures in Spring 6 and 7, so it would not link. */
  private static List<String> headerLines(ServerHttpRequest request, String name) {
    for (Map.Entry<String, List<String>> header : request.getHeaders().headerSet()) {
      if (header.getKey().equalsIgnoreCase(name)) {
        return header.getValue();
      }
    }
    return List.of();
  }
}
