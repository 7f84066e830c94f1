package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.http.Answer;
import dev.ratectl.rules.http.Identity;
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
  private static final String DECIDED = RateLimitFilter.class.getName();

  /** Used for a peer that has no IP address, such as one on a Unix socket. */
  private static final ClientAddress LOCAL_PEER = ClientAddress.parse("127.0.0.1");

  private final Enforcer enforcer;
  private final IdentityResolver identities;
  private final TrustedHops hops;
  private final List<String> excluded;

  RateLimitFilter(Enforcer enforcer, IdentityResolver identities, RatectlProperties properties) {
    this.enforcer = enforcer;
    this.identities = identities;
    this.hops = new TrustedHops(properties.trustedHops().stream().map(Cidr::parse).toList());
    this.excluded =
        properties.exclude().stream().map(path -> path.endsWith("/") ? path : path + "/").toList();
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getAttribute(DECIDED) != null
        || admit((HttpServletRequest) request, (HttpServletResponse) response)) {
      chain.doFilter(request, response);
    }
  }

  private boolean admit(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    request.setAttribute(DECIDED, true);
    HttpServletRequest sent = asSent(request);
    RequestPath path = RequestPath.of(sent.getRequestURI());
    if (isExcluded(sent, path)) {
      return true;
    }
    Identity who = identities.identify(request);
    // The method is the one that the application will act on, after any _method override.
    Request asked = new Request(client(sent), who.user(), who.plan(), request.getMethod(), path);
    Answer answer = Answer.of(enforcer.decide(asked, 1));
    answer.headers().forEach(response::setHeader);
    if (!answer.allowed()) {
      response.setStatus(answer.status());
      response.setContentType(answer.contentType());
      response.getOutputStream().write(answer.body().getBytes(UTF_8));
    }
    return answer.allowed();
  }

  private ClientAddress client(HttpServletRequest sent) {
    ClientAddress peer =
        ClientAddress.tryParse(Objects.requireNonNullElse(sent.getRemoteAddr(), ""));
    return hops.clientOf(
        peer == null ? LOCAL_PEER : peer, Collections.list(sent.getHeaders(TrustedHops.HEADER)));
  }

  /**
   * A path is excluded only in its normalised form, because {@code /health/../login} could be
   * routed to either endpoint.
   */
  private boolean isExcluded(HttpServletRequest sent, RequestPath path) {
    String uri = sent.getRequestURI();
    String within = uri.substring(sent.getContextPath().length()) + "/";
    return excluded.stream().anyMatch(within::startsWith) && path.toString().equalsIgnoreCase(uri);
  }

  /**
   * Returns the original request. Spring's ForwardedHeaderFilter adds a wrapper whose address and
   * path any client can set.
   */
  private static HttpServletRequest asSent(HttpServletRequest request) {
    return request instanceof HttpServletRequestWrapper wrapper
        ? asSent((HttpServletRequest) wrapper.getRequest())
        : request;
  }
}
