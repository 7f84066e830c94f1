package dev.ratectl.starter;

import java.net.SocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.util.ClassUtils;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;
import reactor.netty.http.server.HttpServerRequest;

/**
 * What only Reactor Netty's own request knows. With {@code forward-headers-strategy=native}, which
 * Boot picks on cloud platforms, Reactor Netty believes the forwarded headers of every client.
 *
 * @param peer the other end of the socket, whatever the headers say
 * @param forwardedPrefix what it has put in front of the path, from {@code X-Forwarded-Prefix}
 */
record ReactorNettyRequest(
    @Nullable SocketAddress peer, String forwardedPrefix, Scheduler eventLoop) {

  private static final boolean HAS_REACTOR_NETTY =
      ClassUtils.isPresent(
          "reactor.netty.http.server.HttpServerRequest",
          ReactorNettyRequest.class.getClassLoader());

  /** Returns null for a request to another server, and for a mock. */
  static @Nullable ReactorNettyRequest of(ServerHttpRequest request) {
    return HAS_REACTOR_NETTY ? NativeRequest.read(request) : null;
  }

  /** A class of its own, so that an application on another server never loads it. */
  private static final class NativeRequest {
    static @Nullable ReactorNettyRequest read(ServerHttpRequest request) {
      Object nativeRequest;
      try {
        nativeRequest = ServerHttpRequestDecorator.getNativeRequest(request);
      } catch (IllegalArgumentException | IllegalStateException hasNone) {
        return null;
      }
      return nativeRequest instanceof HttpServerRequest netty
              && nativeRequest instanceof Connection connection
          ? new ReactorNettyRequest(
              netty.connectionRemoteAddress(),
              Objects.requireNonNullElse(netty.forwardedPrefix(), ""),
              Schedulers.fromExecutor(connection.channel().eventLoop()))
          : null;
    }
  }
}
