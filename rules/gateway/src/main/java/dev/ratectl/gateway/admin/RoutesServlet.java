package dev.ratectl.gateway.admin;

import dev.ratectl.gateway.http.Refusal;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * Runs Spring MVC's functional routes with no application context, so what else is on the class
 * path makes no difference.
 */
final class RoutesServlet extends HttpServlet {
  private final transient RouterFunction<ServerResponse> routes;

  RoutesServlet(RouterFunction<ServerResponse> routes) {
    this.routes = routes;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    // Tomcat's loader dies with this server, while what first loads here may outlive it.
    Thread.currentThread().setContextClassLoader(RoutesServlet.class.getClassLoader());
    var unused = answer(request).writeTo(request, response, List::of);
  }

  private ServerResponse answer(HttpServletRequest sent) {
    try {
      // Spring would route it as the method that it only asks about.
      if (CorsUtils.isPreFlightRequest(sent)) {
        throw new Refusal(401, "Pages of other origins cannot use this port.");
      }
      ServerRequest request = parse(sent);
      return routes.route(request).orElseThrow().handle(request);
    } catch (Exception e) {
      Failure failure = Failure.of(e);
      return Reply.message(failure.status(), failure.message()).send();
    }
  }

  private static ServerRequest parse(HttpServletRequest sent) {
    try {
      return ServerRequest.create(sent, List.of());
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The path holds a malformed percent escape.");
    }
  }
}
