package dev.ratectl.gateway.admin;

import dev.ratectl.gateway.http.ConnectionLimits;
import dev.ratectl.gateway.http.HttpListener;
import dev.ratectl.gateway.http.JsonBodyParser;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Wrapper;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.ErrorReportValve;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.ServerResponse;

/** Serves the admin port's routes on a dedicated embedded Tomcat. */
public final class AdminServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AdminServer.class);
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(5);

  private final HttpListener listener;
  private final Tomcat tomcat = new Tomcat();

  private AdminServer(HttpListener listener) {
    this.listener = listener;
  }

  public static AdminServer start(
      InetSocketAddress address, RouterFunction<ServerResponse> routes) {
    AdminServer server =
        new AdminServer(new HttpListener("admin port", address, ConnectionLimits.ADMIN_PORT));
    server.configure(routes);
    try {
      server.tomcat.start();
      return server;
    } catch (LifecycleException e) {
      server.close();
      throw server.listener.cannotOpen(e);
    }
  }

  public URI url() {
    return listener.url();
  }

  private void configure(RouterFunction<ServerResponse> routes) {
    // Tomcat requires these folders but writes nothing in them. Using a folder that already exists
    // leaves nothing to clean up.
    String tempFolder = System.getProperty("java.io.tmpdir");
    tomcat.setBaseDir(tempFolder);
    tomcat.setSilent(true);

    Connector connector = new Connector(listener.protocol());
    connector.setThrowOnFailure(true);
    connector.setMaxPostSize(JsonBodyParser.MAX_BYTES);
    listener.protocol().setMinSpareThreads(2);
    listener.protocol().setMaxHttpRequestHeaderSize(32 * 1024);
    tomcat.setConnector(connector);

    ErrorReportValve errors = new ErrorReportValve();
    errors.setShowReport(false);
    errors.setShowServerInfo(false);
    tomcat.getHost().getPipeline().addValve(errors);
    tomcat.getHost().setAutoDeploy(false);

    StandardContext context = (StandardContext) tomcat.addContext("", null);
    context.setWorkDir(tempFolder);
    context.setManager(new StandardManager());
    context.setParentClassLoader(AdminServer.class.getClassLoader());
    context.setRequestCharacterEncoding("UTF-8");
    // These checks look for memory leaks after a redeployment, and log warnings when the JDK denies
    // them access.
    context.setClearReferencesThreadLocals(false);
    context.setClearReferencesRmiTargets(false);
    context.setSkipMemoryLeakChecksOnJvmShutdown(true);

    Wrapper servlet = Tomcat.addServlet(context, "admin", new RouterFunctionServlet(routes));
    servlet.setLoadOnStartup(1);
    servlet.setAsyncSupported(true);
    servlet.addMapping("/");
  }

  @Override
  public void close() {
    listener.drain(DRAIN_TIMEOUT);
    try {
      tomcat.stop();
      tomcat.destroy();
    } catch (LifecycleException e) {
      LOG.warn("The admin port did not close cleanly.", e);
    }
  }
}
