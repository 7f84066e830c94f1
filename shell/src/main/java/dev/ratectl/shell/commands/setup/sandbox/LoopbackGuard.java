package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.shell.framework.spec.CommandException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Checks that the sandbox's servers are on this machine. Host names are not resolved, because a
 * name could point anywhere.
 */
final class LoopbackGuard {
  private static final List<String> SCHEMES =
      List.of("http", "https", "redis", "rediss", "valkey", "valkeys", "mongodb");

  private LoopbackGuard() {}

  /** The hosts of a URI, or of a list of URIs. Fails unless every host is a loopback address. */
  static List<InetSocketAddress> hosts(String uris) {
    List<InetSocketAddress> hosts = new ArrayList<>();
    for (String uri : uris.split(",(?=\\s*[A-Za-z+-]+://)")) {
      String[] parts = uri.strip().split("://", 2);
      String scheme = parts[0].toLowerCase(Locale.ROOT);
      // Sentinel, SRV records and a proxy in the query string all lead to hosts that the URI does
      // not name.
      if (parts.length < 2 || !SCHEMES.contains(scheme) || uri.matches("(?i).*proxyHost=.*")) {
        throw notLoopback(uri);
      }
      String authority = parts[1].split("[/?#\\\\]", 2)[0];
      if (parts[1].indexOf('@', authority.length()) >= 0) {
        throw notLoopback(uri);
      }
      for (String host : authority.substring(authority.lastIndexOf('@') + 1).split(",", -1)) {
        hosts.add(address(host, scheme, uri));
      }
    }
    return hosts;
  }

  private static InetSocketAddress address(String hostAndPort, String scheme, String uri) {
    int colon = hostAndPort.lastIndexOf(':');
    boolean hasPort = colon > hostAndPort.lastIndexOf(']');
    String host =
        (hasPort ? hostAndPort.substring(0, colon) : hostAndPort).replaceAll("[\\[\\]]", "");
    String port = hasPort ? hostAndPort.substring(colon + 1) : defaultPort(scheme);
    boolean loopback =
        host.equalsIgnoreCase("localhost")
            || Optional.ofNullable(ClientAddress.tryParse(host))
                .map(Object::toString)
                .filter(address -> address.startsWith("127.") || address.equals("::1"))
                .isPresent();
    if (!loopback || !port.matches("[0-9]{1,5}") || Integer.parseInt(port) > 65_535) {
      throw notLoopback(uri);
    }
    return InetSocketAddress.createUnresolved(host, Integer.parseInt(port));
  }

  private static String defaultPort(String scheme) {
    return switch (scheme) {
      case "http" -> "80";
      case "https" -> "443";
      case "mongodb" -> "27017";
      default -> "6379";
    };
  }

  private static CommandException notLoopback(String uri) {
    return CommandException.badInput(
        "The sandbox accepts only loopback servers, and "
            + uri
            + " is not one. Use `profile add` for other servers.");
  }
}
