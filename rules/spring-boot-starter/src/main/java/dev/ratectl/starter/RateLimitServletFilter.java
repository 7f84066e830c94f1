package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.http.RateLimitResponse;
import dev.ratectl.rules.model.Request;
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
import java.util.Objects;

/** Checks each request to a servlet application once, and sends the error if it is denied. */
final class RateLimitServletFilter implements Filter {
  private static final String ALREADY_CHECKED_ATTRIBUTE = RateLimitServletFilter.class.getName();

  private final RequestDecider decider;
  private final RequestReader reader;
  private final IdentityResolver identities;

  RateLimitServletFilter(
      RequestDecider decider, RequestReader reader, IdentityResolver identities) {
    this.decider = decider;
    this.reader = reader;
    this.identities = identities;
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
    ReceivedRequest received = received(request);
    if (reader.isExcluded(received)) {
      return true;
    }
    Request checked =
        reader.read(
            received,
            request.getMethod(),
            identities.identify(request),
            name -> SecurityClaims.of(request.getUserPrincipal()).get(name));
    RateLimitResponse answer = RateLimitResponse.of(decide(received, checked));
    answer.headers().forEach(response::setHeader);
    if (!answer.allowed()) {
      response.setStatus(answer.status());
      response.setContentType(answer.contentType());
      response.getOutputStream().write(answer.body().getBytes(UTF_8));
    }
    return answer.allowed();
  }

  private Decision decide(ReceivedRequest received, Request request) {
    Decision first = decider.decide(request);
    Request other = first.allowed() ? reader.secondReading(received, request) : null;
    if (other == null) {
      return first;
    }
    Decision second = decider.decide(other);
    return second.allowed() ? first : second;
  }

  /** Looks beneath every wrapper, because Spring's ForwardedHeaderFilter adds one. */
  private static ReceivedRequest received(HttpServletRequest request) {
    if (request instanceof HttpServletRequestWrapper wrapper) {
      return received((HttpServletRequest) wrapper.getRequest());
    }
    return new ReceivedRequest(
        Objects.requireNonNullElse(request.getRemoteAddr(), ""),
        request.getRequestURI(),
        request.getContextPath(),
        request.getServerName(),
        name -> Collections.list(request.getHeaders(name)));
  }
}
