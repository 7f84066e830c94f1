package dev.ratectl.gateway.http;

import dev.ratectl.rules.RulesException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;

/**
 * Where a port listens.
 *
 * @param portName its name in messages, such as {@code admin port}
 */
public record ListenAddress(String portName, InetSocketAddress socket) {
  /** Returns the URL at which this machine reaches the port, given the number that it got. */
  public URI url(int boundPort) {
    InetAddress host = socket.getAddress();
    String literal = host.isAnyLocalAddress() ? "127.0.0.1" : hostLiteral(host);
    return URI.create("http://" + literal + ":" + boundPort);
  }

  public RulesException cannotOpen(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return new RulesException(
        RulesException.Kind.FAILED,
        "cannot_listen",
        "cannot open the %s on %s:%s: %s. Choose another port or address; port 0 picks a free one."
            .formatted(
                portName, hostLiteral(socket.getAddress()), socket.getPort(), cause.getMessage()),
        failure);
  }

  private static String hostLiteral(InetAddress host) {
    return host instanceof Inet6Address ? "[" + host.getHostAddress() + "]" : host.getHostAddress();
  }
}
