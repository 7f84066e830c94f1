package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import java.util.List;
import java.util.Map;

/**
 * What a log says about one request. Text that the log lacks is empty.
 *
 * @param address the client if the server names one, and otherwise the peer of the connection
 * @param target the path, without a scheme, a host or a query
 * @param host as it was logged, so perhaps with a port
 * @param forwardedFor the entries of {@code X-Forwarded-For}, which lead on from {@code address} if
 *     that is a trusted hop
 * @param clientResolved true if the server looked past its peer to find {@code address}
 * @param headers the raw values of those headers that the parser was asked for, by lower-case name
 */
public record LogLine(
    long millis,
    ClientAddress address,
    String user,
    String method,
    String target,
    String host,
    String forwardedFor,
    boolean clientResolved,
    Map<String, List<String>> headers) {
  /** Leaves out the headers, whose values may be secret. */
  @Override
  public String toString() {
    return "%d %s %s %s%s".formatted(millis, address, method, host, target);
  }
}
