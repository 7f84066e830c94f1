package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.http.RateLimitResponse;
import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Checks each request once, and sends the error response if it is denied. */
final class RateLimitFilter implements Filter {
  private static final String ALREADY_CHECKED_ATTRIBUTE = RateLimitFilter.class.getName();

  /** Used for a peer that has no IP address, such as one on a Unix socket. */
  private static final ClientAddress LOCAL_PEER = ClientAddress.parse("127.0.0.1");

  private final RequestDecider decider;
  private final IdentityResolver identityResolver;
  private final TrustedHops hops;
  private final List<String> excludedPrefixes;

  RateLimitFilter(
      RequestDecider decider, IdentityResolver identityResolver, RatectlProperties properties) {
    this.decider = decider;
    this.identityResolver = identityResolver;
    this.hops = new TrustedHops(properties.trustedHops().stream().map(Cidr::parse).toList());
    this.excludedPrefixes =
        properties.exclude().stream().map(path -> path.endsWith("/") ? path : path + "/").toList();
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getAttribute(ALREADY_CHECKED_ATTRIBUTE) != null
        || admit((HttpServletRequest) request, (HttpServletResponse) response)) {
      chain.doFilter(request, response);
    }
  }

  private boolean admit(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    request.setAttribute(ALREADY_CHECKED_ATTRIBUTE, true);
    HttpServletRequest original = unwrap(request);
    RequestPath path = RequestPath.of(original.getRequestURI());
    if (isExcluded(original, path)) {
      return true;
    }
    Identity identity = identityResolver.identify(request);
    TrustedHops.Client client = clientOf(original);
    // The method is the one that the application will act on, after any _method override.
    Request checked =
        new Request(
            client.address(),
            identity.user(),
            identity.plan(),
            request.getMethod(),
            path,
            hostOf(original),
            name -> headerLines(original, name),
            name -> SecurityClaims.of(request.getUserPrincipal()).get(name),
            client.unreadable());
    RateLimitResponse answer = RateLimitResponse.of(decider.decide(checked, 1));
    answer.headers().forEach(response::setHeader);
    if (!answer.allowed()) {
      response.setStatus(answer.status());
      response.setContentType(answer.contentType());
      response.getOutputStream().write(answer.body().getBytes(UTF_8));
    }
    return answer.allowed();
  }

  /** HTTP/2 has no {@code Host} header, and the container reports its authority as the name. */
  private static String hostOf(HttpServletRequest original) {
    String host = original.getHeader("Host");
    return host != null ? host : original.getServerName();
  }

  /** Containers read a header as Latin-1. The gateway reads UTF-8, and the two share counters. */
  private static List<String> headerLines(HttpServletRequest original, String name) {
    return Collections.list(original.getHeaders(name)).stream()
        .map(line -> new String(line.getBytes(ISO_8859_1), UTF_8))
        .toList();
  }

  private TrustedHops.Client clientOf(HttpServletRequest original) {
    String remote = Objects.requireNonNullElse(original.getRemoteAddr(), "");
    ClientAddress peer = remote.isEmpty() ? LOCAL_PEER : TrustedHops.parseEntry(remote);
    // A container that reads X-Forwarded-For itself reports whatever it finds, such as "unknown".
    return peer == null
        ? new TrustedHops.Client(LOCAL_PEER, true)
        : hops.clientOf(peer, Collections.list(original.getHeaders(TrustedHops.HEADER)));
  }

  /**
   * A path is excluded only in its normalised form, because {@code /health/../login} could be
   * routed to either endpoint.
   */
  private boolean isExcluded(HttpServletRequest original, RequestPath path) {
    String uri = original.getRequestURI();
    String pathInApplication = uri.substring(original.getContextPath().length()) + "/";
    return excludedPrefixes.stream().anyMatch(pathInApplication::startsWith)
        && path.toString().equalsIgnoreCase(uri);
  }

  /**
   * Returns the original request. Spring's ForwardedHeaderFilter adds a wrapper whose address, host
   * and path any client can set.
   */
  private static HttpServletRequest unwrap(HttpServletRequest request) {
    return request instanceof HttpServletRequestWrapper wrapper
        ? unwrap((HttpServletRequest) wrapper.getRequest())
        : request;
  }
}
