package dev.ratectl.gateway.dashboard;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.admin.Failure;
import dev.ratectl.gateway.admin.Params;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.gateway.http.Refusal;
import jakarta.servlet.http.Cookie;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseCookie;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.util.WebUtils;

/** Exchanges the admin token for a session cookie, so that the browser never stores the token. */
final class SignIn {
  private static final Duration LIFETIME = Duration.ofHours(12);
  private static final int MAX_NAME = 60;

  private final AdminToken token;
  private final Cache<String, Session> sessions =
      Caffeine.newBuilder().maximumSize(1_000).expireAfterWrite(LIFETIME).build();

  SignIn(AdminToken token) {
    this.token = token;
  }

  /**
   * Returns the request's session, or null. A request with the bearer token gets a one-off session,
   * so it can read pages but cannot post forms.
   */
  @Nullable Session sessionOf(ServerRequest request) {
    Session session = sessions.getIfPresent(sessionId(request));
    return session == null && token.isCarriedBy(request) ? new Session("") : session;
  }

  /** Returns the sign-in form. A polling page is told to reload, so that it shows the form too. */
  static Reply demand(ServerRequest request) {
    Reply form = Templates.signIn(401, "");
    return Visit.isPoll(request) ? form.with("HX-Refresh", "true") : form;
  }

  Reply enter(ServerRequest request) {
    try {
      Params form = new Params(request);
      if (!token.matches(form.text("token"))) {
        throw new Refusal(401, "That is not this gateway's admin token.");
      }
      String name = Words.visible(form.text("name").strip());
      if (name.length() > MAX_NAME) {
        throw Refusal.badRequest(
            "The name is longer than " + MAX_NAME + " characters. Shorten it.");
      }
      String id = AdminToken.random();
      sessions.put(id, new Session(name));
      return Reply.seeOther("/").with("Set-Cookie", cookie(request, id, LIFETIME));
    } catch (RuntimeException e) {
      Failure failure = Failure.of(e);
      return Templates.signIn(failure.status(), failure.message());
    }
  }

  Reply leave(Visit visit) {
    sessions.invalidate(sessionId(visit.request()));
    return Reply.seeOther("/").with("Set-Cookie", cookie(visit.request(), "", Duration.ZERO));
  }

  private static String sessionId(ServerRequest request) {
    Cookie cookie = WebUtils.getCookie(request.servletRequest(), cookieName(request));
    return cookie == null ? "" : cookie.getValue();
  }

  private static String cookie(ServerRequest request, String value, Duration lifetime) {
    return ResponseCookie.from(cookieName(request), value)
        .path("/")
        .maxAge(lifetime)
        .httpOnly(true)
        .sameSite("Strict")
        .secure("https".equals(request.servletRequest().getHeader("X-Forwarded-Proto")))
        .build()
        .toString();
  }

  /**
   * Browsers share cookies between ports, so two gateways on one host need different cookie names.
   */
  private static String cookieName(ServerRequest request) {
    return "ratectl_" + request.servletRequest().getServerPort();
  }
}
