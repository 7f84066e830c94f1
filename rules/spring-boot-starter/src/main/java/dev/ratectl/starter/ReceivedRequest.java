package dev.ratectl.starter;

import dev.ratectl.rules.model.RequestValues;

/**
 * A request as the server received it, on either web stack. Spring can replace the address, the
 * host and the path with those in forwarded headers, which any client can set.
 *
 * @param peer the address of the other end of the connection, or empty if it has none
 * @param path not decoded, and with the context path
 * @param serverName the host that the server reports, for a request with no {@code Host} header
 * @param headers as servers read them, in Latin-1
 */
record ReceivedRequest(
    String peer, String path, String contextPath, String serverName, RequestValues headers) {

  String pathInApplication() {
    return path.substring(contextPath.length());
  }

  ReceivedRequest withPath(String path, String contextPath) {
    return new ReceivedRequest(peer, path, contextPath, serverName, headers);
  }
}
