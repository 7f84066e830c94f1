package dev.ratectl.gateway.http;

import dev.ratectl.rules.RulesException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.util.threads.ThreadPoolExecutor;

/** The admin port, served by Tomcat's HTTP/1.1 connector. A slow client cannot stall it. */
public final class HttpListener {
  /**
   * The request attribute that holds a {@link ClientErrorException} if the body could not be
   * received. A route must not read the body of such a request.
   */
  public static final String BODY_FAILURE = "dev.ratectl.bodyFailure";

  // At levels below WARNING, Tomcat logs the malformed headers that it receives, tokens included.
  // This field keeps the logger, and with it the level, from being garbage collected.
  private static final Logger TOMCAT_LOGGER = Logger.getLogger("org.apache");

  private final ListenAddress address;
  private final Http11NioProtocol protocol;

  /** The name, such as {@code admin port}, is used in error messages. */
  public HttpListener(String name, InetSocketAddress address, ConnectionLimits limits) {
    TOMCAT_LOGGER.setLevel(Level.WARNING);
    this.address = new ListenAddress(name, address);
    protocol = new LimitedProtocol(name, limits.fittedTo(Runtime.getRuntime().maxMemory()));
    protocol.setAddress(address.getAddress());
    protocol.setPort(address.getPort());
    // The socket can be closed ahead of stop() only if it was bound in start() and not in init().
    protocol.setProperty("bindOnInit", "false");
  }

  public Http11NioProtocol protocol() {
    return protocol;
  }

  /** Returns the URL at which this machine reaches the port, once it is open. */
  public URI url() {
    return address.url(protocol.getLocalPort());
  }

  /** Stops accepting connections, and waits up to the timeout for the requests in flight. */
  public void drain(Duration timeout) {
    protocol.closeServerSocketGraceful();
    long start = System.nanoTime();
    while (hasRequestsInFlight() && System.nanoTime() - start < timeout.toNanos()) {
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
  }

  /** A request moves between waiting and running, so it could slip past a single look at each. */
  private boolean hasRequestsInFlight() {
    return protocol.getWaitingProcessorCount() > 0
        || (protocol.getExecutor() instanceof ThreadPoolExecutor workers
            && workers.getSubmittedCount() > 0)
        || protocol.getWaitingProcessorCount() > 0;
  }

  public RulesException cannotOpen(Exception failure) {
    return address.cannotOpen(failure);
  }
}
