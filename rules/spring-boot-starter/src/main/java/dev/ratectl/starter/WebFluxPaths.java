package dev.ratectl.starter;

import java.util.List;
import java.util.regex.Pattern;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.util.ClassUtils;

/** How WebFlux reads a path when it routes, where that differs from how the rules read it. */
final class WebFluxPaths {
  /** Spring Cloud Gateway's routes match the whole path, with any forwarded prefix. */
  static final boolean ROUTES_SEE_PREFIX =
      ClassUtils.isPresent(
          "org.springframework.cloud.gateway.handler.RoutePredicateHandlerMapping",
          WebFluxPaths.class.getClassLoader());

  /** The rules also drop a parameter whose semicolon was encoded, which Spring does not. */
  private static final Pattern DOT_SEGMENT = Pattern.compile("\\.\\.?(;.*)?", Pattern.DOTALL);

  private WebFluxPaths() {}

  /**
   * The rules read {@code /files/../x} as {@code /x}. WebFlux routes it to {@code /files/**}, and a
   * back end behind a gateway may do either, so no one rule is the right one.
   */
  static boolean hasDotSegment(RequestPath path) {
    return segments(path).stream().anyMatch(segment -> DOT_SEGMENT.matcher(segment).matches());
  }

  /**
   * Returns whether Spring or the server has put {@code X-Forwarded-Prefix} in front of a path, as
   * its context path. The header proves nothing alone, and neither does a path that has changed,
   * because an earlier filter may have rewritten it.
   */
  static boolean hasForwardedPrefix(RequestPath current, ReceivedRequest received) {
    return !current.value().equals(received.path())
        && (!current.contextPath().value().equals(received.contextPath())
            || routesWholePath(current, received))
        && !received.headers().get("x-forwarded-prefix").isEmpty();
  }

  /**
   * Returns a request that has a forwarded prefix, with the path that it will be routed by. Spring
   * takes the prefix for the context path, so that a base path becomes part of what is routed.
   */
  static ReceivedRequest asRouted(RequestPath current, ReceivedRequest received) {
    if (ROUTES_SEE_PREFIX) {
      return received.withPath(current.value(), current.contextPath().value());
    }
    return routesWholePath(current, received)
        ? received.withPath(received.contextPath() + received.path(), received.contextPath())
        : received;
  }

  private static boolean routesWholePath(RequestPath current, ReceivedRequest received) {
    return current.pathWithinApplication().value().equals(received.path());
  }

  /** Returns the decoded segments, without their parameters. */
  static List<String> segments(PathContainer path) {
    return path.elements().stream()
        .filter(PathContainer.PathSegment.class::isInstance)
        .map(segment -> ((PathContainer.PathSegment) segment).valueToMatch())
        .toList();
  }
}
