package dev.ratectl.gateway.dashboard;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.admin.RequestParameters;
import dev.ratectl.gateway.http.ClientErrorException;
import jakarta.servlet.http.Cookie;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseCookie;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.util.WebUtils;

/** Exchanges the admin token for a session cookie, so that the browser never stores the token. */
final class DashboardAuthenticator {
  private static final Duration SESSION_LIFETIME = Duration.ofHours(12);
  private static final int MAX_NAME_LENGTH = 60;

  private final AdminToken token;
  private final Cache<String, DashboardSession> sessions =
      Caffeine.newBuilder().maximumSize(1_000).expireAfterWrite(SESSION_LIFETIME).build();

  DashboardAuthenticator(AdminToken token) {
    this.token = token;
  }

  /**
   * Returns the request's session, or null. A request with the bearer token gets a one-off session,
   * so it can read pages but cannot post forms.
   */
  @Nullable DashboardSession sessionOf(ServerRequest serverRequest) {
    DashboardSession session = sessions.getIfPresent(sessionId(serverRequest));
    return session == null && token.authenticates(serverRequest)
        ? new DashboardSession("")
        : session;
  }

  /** Returns the token that {@link #sessionOf} will check. A signed-in browser sends no guess. */
  @Nullable String bearerWithoutSession(ServerRequest serverRequest) {
    return sessions.getIfPresent(sessionId(serverRequest)) == null
        ? AdminToken.bearerOf(serverRequest)
        : null;
  }

  static String formToken(ServerRequest serverRequest) {
    return new RequestParameters(serverRequest).text("token");
  }

  /** Returns the sign-in form. A polling page is told to reload, so that it shows the form too. */
  static AdminResponse requireSignIn(ServerRequest serverRequest) {
    AdminResponse form = PageRenderer.renderSignIn(401, "");
    return DashboardRequest.isPoll(serverRequest) ? form.withHeader("HX-Refresh", "true") : form;
  }

  AdminResponse signIn(ServerRequest serverRequest) {
    RequestParameters form = new RequestParameters(serverRequest);
    if (!token.matches(formToken(serverRequest))) {
      throw new ClientErrorException(401, "That is not this gateway's admin token.");
    }
    String name = PageFormat.escapeInvisible(form.text("name").strip());
    if (name.length() > MAX_NAME_LENGTH) {
      throw ClientErrorException.badRequest(
          "The name is longer than " + MAX_NAME_LENGTH + " characters. Shorten it.");
    }
    String id = AdminToken.generate();
    sessions.put(id, new DashboardSession(name));
    return AdminResponse.seeOther("/")
        .withHeader("Set-Cookie", cookie(serverRequest, id, SESSION_LIFETIME));
  }

  AdminResponse signOut(DashboardRequest request) {
    sessions.invalidate(sessionId(request.serverRequest()));
    return AdminResponse.seeOther("/")
        .withHeader("Set-Cookie", cookie(request.serverRequest(), "", Duration.ZERO));
  }

  private static String sessionId(ServerRequest serverRequest) {
    Cookie cookie = WebUtils.getCookie(serverRequest.servletRequest(), cookieName(serverRequest));
    return cookie == null ? "" : cookie.getValue();
  }

  private static String cookie(ServerRequest serverRequest, String value, Duration lifetime) {
    return ResponseCookie.from(cookieName(serverRequest), value)
        .path("/")
        .maxAge(lifetime)
        .httpOnly(true)
        .sameSite("Strict")
        .secure("https".equals(serverRequest.servletRequest().getHeader("X-Forwarded-Proto")))
        .build()
        .toString();
  }

  /**
   * Browsers share cookies between ports, so two gateways on one host need different cookie names.
   */
  private static String cookieName(ServerRequest serverRequest) {
    return "ratectl_" + serverRequest.servletRequest().getServerPort();
  }
}
