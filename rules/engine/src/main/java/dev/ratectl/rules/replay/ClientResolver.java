package dev.ratectl.rules.replay;

import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.replay.format.LogLine;
import dev.ratectl.rules.stats.HeavyHitters;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Finds the client of each line of a file, as the gateway would. It also notices when the clients
 * that it finds are in truth load balancers.
 */
final class ClientResolver {
  private static final CidrSet PRIVATE_NETWORKS =
      new CidrSet(
          Stream.of(
                  "10.0.0.0/8",
                  "172.16.0.0/12",
                  "192.168.0.0/16",
                  "100.64.0.0/10",
                  "169.254.0.0/16",
                  "127.0.0.0/8",
                  "::1",
                  "fc00::/7",
                  "fe80::/10")
              .map(Cidr::parse)
              .toList());

  private static final int MAX_PROXIES = 32;

  /** A balancer's own health checks name no client, and may be most of a quiet site's traffic. */
  private static final double MIN_FORWARDED_SHARE = 0.1;

  private final List<Cidr> trusted;
  private final CidrSet trustedSet;
  private final TrustedHops hops;
  private final HeavyHitters<ClientAddress> forwarders = new HeavyHitters<>(8 * MAX_PROXIES);
  private final Set<Cidr> forwardingNetworks = new TreeSet<>();
  private long requests;
  private long fromPrivate;
  private long fromTrusted;
  private boolean trustedNamedClient;

  ClientResolver(List<Cidr> trusted) {
    this.trusted = trusted;
    this.trustedSet = new CidrSet(trusted);
    this.hops = new TrustedHops(trusted);
  }

  TrustedHops.Client resolve(LogLine line) {
    requests++;
    List<String> forwarded =
        line.forwardedFor().isEmpty() ? List.of() : List.of(line.forwardedFor());
    TrustedHops.Client client = hops.clientOf(line.address(), forwarded);
    if (trustedSet.contains(line.address())) {
      fromTrusted++;
      trustedNamedClient |= line.clientResolved() || !forwarded.isEmpty();
    }
    if (!line.clientResolved()
        && PRIVATE_NETWORKS.contains(client.address())
        && !trustedSet.contains(client.address())) {
      fromPrivate++;
      noteForwarding(client.address(), line);
    }
    return client;
  }

  ProxyFindings findings() {
    boolean lacksField = 2 * fromTrusted > requests && !trustedNamedClient;
    Map<ClientAddress, Long> busiest = forwarders.top(MAX_PROXIES);
    long forwarded = busiest.values().stream().mapToLong(Long::longValue).sum();
    if (2 * fromPrivate <= requests || forwarded < MIN_FORWARDED_SHARE * fromPrivate) {
      return new ProxyFindings(List.of(), List.of(), lacksField);
    }
    List<Cidr> toTrust = Stream.concat(trusted.stream(), forwardingNetworks.stream()).toList();
    return new ProxyFindings(List.copyOf(busiest.keySet()), toTrust, lacksField);
  }

  /**
   * Follows the forwarded entries from the right, for as long as each hop is private or trusted.
   */
  private void noteForwarding(ClientAddress counted, LogLine line) {
    String entries = line.forwardedFor();
    ClientAddress hop = line.address();
    for (int end = entries.length(); end > 0; ) {
      int comma = entries.lastIndexOf(',', end - 1);
      ClientAddress entry = TrustedHops.parseEntry(entries.substring(comma + 1, end).strip());
      Cidr network = PRIVATE_NETWORKS.find(hop);
      boolean isTrusted = trustedSet.contains(hop);
      if (entry == null || (network == null && !isTrusted)) {
        return;
      }
      if (network != null && !isTrusted && !entry.equals(hop)) {
        forwardingNetworks.add(network);
        if (hop.equals(counted)) {
          forwarders.add(hop);
        }
      }
      hop = entry;
      end = comma;
    }
  }
}
