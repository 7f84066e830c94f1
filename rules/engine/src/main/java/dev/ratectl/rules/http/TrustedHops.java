package dev.ratectl.rules.http;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.ClientAddress;
import java.util.Collection;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Finds the client's address in {@code X-Forwarded-For}. Each hop appends the address that it saw,
 * but a client can put anything in front. The header is therefore read from the right, and only as
 * far as the entries were added by trusted hops.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class TrustedHops {
  public static final String HEADER = "X-Forwarded-For";

  private final CidrSet hops;

  /**
   * Whom a request is counted as.
   *
   * @param unreadable true if the client's own address is not known, so that {@code address} is
   *     that of the proxy or hop that passed the request on
   */
  public record Client(ClientAddress address, boolean unreadable) {}

  public TrustedHops(Collection<Cidr> hops) {
    this.hops = new CidrSet(hops);
  }

  /**
   * Returns the client of a request from any peer. The header is used only if the peer is trusted.
   * A hop that sends no header speaks for itself, as a load balancer does in a health check.
   */
  public Client clientOf(ClientAddress peer, List<String> headerLines) {
    return hops.contains(peer) && !headerLines.isEmpty()
        ? clientBehind(peer, headerLines)
        : new Client(peer, false);
  }

  /**
   * Returns the client of a request that a trusted proxy reports. At an entry that is not an
   * address, it stops and returns the hop that forwarded the entry, so that an invalid value never
   * becomes a new caller. The proxy always asks for someone else, so with no header the address is
   * unreadable too.
   */
  public Client clientBehind(ClientAddress proxy, List<String> headerLines) {
    ClientAddress lastHop = proxy;
    for (int line = headerLines.size() - 1; line >= 0; line--) {
      String entries = headerLines.get(line);
      for (int end = entries.length(); end >= 0; ) {
        int comma = entries.lastIndexOf(',', end - 1);
        ClientAddress entry = parseEntry(entries.substring(comma + 1, end).strip());
        if (entry == null) {
          return new Client(lastHop, true);
        }
        if (!hops.contains(entry)) {
          return new Client(entry, false);
        }
        lastHop = entry;
        end = comma;
      }
    }
    return new Client(lastHop, headerLines.isEmpty());
  }

  /** Some load balancers add the client's port: {@code 1.2.3.4:5678} or {@code [::1]:5678}. */
  public static @Nullable ClientAddress parseEntry(String entry) {
    int colon = entry.lastIndexOf(':');
    boolean hasPort = colon > 0 && (entry.indexOf(':') == colon || entry.charAt(colon - 1) == ']');
    return ClientAddress.tryParse(hasPort ? entry.substring(0, colon) : entry);
  }
}
