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
 * Runs Spring MVC's functional routes without an application context, so other libraries on the
 * class path cannot affect them.
 */
final class RoutesServlet extends HttpServlet {
  private final transient RouterFunction<ServerResponse> routes;

  RoutesServlet(RouterFunction<ServerResponse> routes) {
    this.routes = routes;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    // Tomcat's class loader is closed with this server, but classes that are first loaded on this
    // thread may outlive it.
    Thread.currentThread().setContextClassLoader(RoutesServlet.class.getClassLoader());
    var unused = answer(request).writeTo(request, response, List::of);
  }

  private ServerResponse answer(HttpServletRequest sent) {
    try {
      // Spring would route a CORS preflight request to the handler of the method that it asks
      // about.
      if (CorsUtils.isPreFlightRequest(sent)) {
        throw new Refusal(401, "Cross-origin requests are not allowed on this port.");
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
      throw Refusal.badRequest("The path contains a malformed percent escape.");
    }
  }
}
