package dev.ratectl.gateway.admin;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.HttpListener;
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
final class RouterFunctionServlet extends HttpServlet {
  private final transient RouterFunction<ServerResponse> routes;

  RouterFunctionServlet(RouterFunction<ServerResponse> routes) {
    this.routes = routes;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    // Tomcat's class loader is closed with this server, but classes that are first loaded on this
    // thread may outlive it.
    Thread.currentThread().setContextClassLoader(RouterFunctionServlet.class.getClassLoader());
    var unused = dispatch(request).writeTo(request, response, List::of);
  }

  private ServerResponse dispatch(HttpServletRequest servletRequest) {
    try {
      if (servletRequest.getAttribute(HttpListener.BODY_FAILURE)
          instanceof ClientErrorException failure) {
        throw failure;
      }
      // Spring would route a CORS preflight request to the handler of the method that it asks
      // about.
      if (CorsUtils.isPreFlightRequest(servletRequest)) {
        throw new ClientErrorException(401, "Cross-origin requests are not allowed on this port.");
      }
      ServerRequest request = toServerRequest(servletRequest);
      return routes.route(request).orElseThrow().handle(request);
    } catch (Exception e) {
      AdminError error = AdminError.of(e);
      return AdminResponse.message(error.status(), error.message()).toServerResponse();
    }
  }

  private static ServerRequest toServerRequest(HttpServletRequest servletRequest) {
    try {
      return ServerRequest.create(servletRequest, List.of());
    } catch (IllegalArgumentException e) {
      throw ClientErrorException.badRequest("The path contains a malformed percent escape.");
    }
  }
}
