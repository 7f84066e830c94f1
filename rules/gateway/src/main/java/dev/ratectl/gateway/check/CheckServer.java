package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ConnectionLimits;
import dev.ratectl.gateway.http.HttpListener;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.coyote.Adapter;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.util.net.SocketEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves the check routes on a bare Tomcat connector. Envoy puts the client's path into the request
 * line. A servlet container would resolve a {@code ..} in that path to another route, and would
 * reject a {@code %2F}. The bare connector passes the path on unchanged.
 */
public final class CheckServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CheckServer.class);
  private static final String RELAXED_URI_CHARS = "\"<>[\\]^`{|}";
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(5);

  private final HttpListener listener;
  private final ScheduledExecutorService utilityExecutor =
      Executors.newSingleThreadScheduledExecutor();

  private CheckServer(HttpListener listener) {
    this.listener = listener;
  }

  public static CheckServer start(InetSocketAddress address, CheckRoutes routes) {
    HttpListener listener = new HttpListener("check port", address, ConnectionLimits.CHECK_PORT);
    Http11NioProtocol protocol = listener.protocol();
    protocol.setAdapter(new RoutesAdapter(routes));
    protocol.setRelaxedPathChars(RELAXED_URI_CHARS);
    protocol.setRelaxedQueryChars(RELAXED_URI_CHARS);
    // Caddy and Traefik pass on all of a client's headers, cookies included.
    protocol.setMaxHttpRequestHeaderSize(64 * 1024);
    protocol.setMaxHeaderCount(256);
    protocol.setMaxKeepAliveRequests(-1);
    CheckServer server = new CheckServer(listener);
    protocol.setUtilityExecutor(server.utilityExecutor);
    try {
      protocol.init();
      protocol.start();
      return server;
    } catch (Exception e) {
      server.close();
      throw listener.cannotOpen(e);
    }
  }

  public URI url() {
    return listener.url();
  }

  @Override
  public void close() {
    listener.drain(DRAIN_TIMEOUT);
    try {
      listener.protocol().stop();
      listener.protocol().destroy();
    } catch (Exception e) {
      LOG.warn("The check port did not close cleanly.", e);
    } finally {
      utilityExecutor.shutdownNow();
    }
  }

  private record RoutesAdapter(CheckRoutes routes) implements Adapter {
    @Override
    public void service(Request request, Response response) throws IOException {
      routes.serve(new CheckExchange(request, response));
    }

    @Override
    public boolean prepare(Request request, Response response) {
      return true;
    }

    @Override
    public boolean asyncDispatch(Request request, Response response, SocketEvent event) {
      return false;
    }

    @Override
    public void log(Request request, Response response, long nanos) {
      // The proxy keeps the access log.
    }

    @Override
    public void checkRecycled(Request request, Response response) {
      // This adapter attaches no state to the request or the response.
    }

    /** Without a domain, nothing is registered with JMX. */
    @Override
    @SuppressWarnings("NullAway")
    public String getDomain() {
      return null;
    }
  }
}
