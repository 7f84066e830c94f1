package dev.ratectl.rules.replay;

import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.replay.format.LogLine;
import dev.ratectl.rules.stats.HeavyHitters;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  private static final CidrSet LOOPBACK =
      new CidrSet(List.of(Cidr.parse("127.0.0.0/8"), Cidr.parse("::1")));

  private static final int MAX_PROXIES = 32;
  private static final int SLOT_BITS = 12;

  /** A balancer's own health checks name no client, and may be most of a quiet site's traffic. */
  private static final double MIN_FORWARDED_SHARE = 0.1;

  /** A shorter log from one address is more likely someone's trial. */
  private static final int MIN_SOLE_SENDER_REQUESTS = 100;

  private static final double MIN_SOLE_SENDER_SHARE = 0.9;

  private final List<Cidr> trusted;
  private final CidrSet trustedSet;
  private final TrustedHops hops;
  private final HeavyHitters<ClientAddress> forwarders = new HeavyHitters<>(8 * MAX_PROXIES);

  /** Requests from private addresses, by hash. The proxies' few slots hold little else. */
  private final long[] sentBySlot = new long[1 << SLOT_BITS];

  private final Map<Cidr, Long> forwardedByNetwork = new TreeMap<>();
  private long requests;
  private long trustedWithClient;
  private long trustedWithoutClient;
  private boolean anyForwarded;
  private @Nullable ClientAddress majority;
  private long majorityLead;

  ClientResolver(List<Cidr> trusted) {
    this.trusted = trusted;
    this.trustedSet = new CidrSet(trusted);
    this.hops = new TrustedHops(trusted);
  }

  TrustedHops.Client resolve(LogLine line) {
    requests++;
    List<String> forwarded =
        line.forwardedFor().isEmpty() ? List.of() : List.of(line.forwardedFor());
    anyForwarded |= line.clientResolved() || !forwarded.isEmpty();
    TrustedHops.Client client = hops.clientOf(line.address(), forwarded);
    if (trustedSet.contains(line.address())) {
      if (line.clientResolved() || !forwarded.isEmpty()) {
        trustedWithClient++;
      } else {
        trustedWithoutClient++;
      }
    }
    if (!line.clientResolved()
        && PRIVATE_NETWORKS.contains(client.address())
        && !trustedSet.contains(client.address())) {
      sentBySlot[slotOf(client.address())]++;
      voteFor(client.address());
      noteForwarding(client.address(), line);
    }
    return client;
  }

  ProxyFindings findings() {
    boolean lacksField =
        2 * trustedWithoutClient > requests
            && trustedWithClient < MIN_FORWARDED_SHARE * (trustedWithClient + trustedWithoutClient);
    Map<ClientAddress, Long> busiest = forwarders.top(MAX_PROXIES);
    long forwarded = busiest.values().stream().mapToLong(Long::longValue).sum();
    long sent =
        busiest.keySet().stream()
            .map(ClientResolver::slotOf)
            .distinct()
            .mapToLong(slot -> sentBySlot[slot])
            .sum();
    if (2 * sent <= requests || forwarded < MIN_FORWARDED_SHARE * sent) {
      return new ProxyFindings(List.of(), List.of(), lacksField, soleSender());
    }
    // A network that seldom forwards is more likely that of a client who wrote the header itself.
    Stream<Cidr> networks =
        forwardedByNetwork.entrySet().stream()
            .filter(network -> network.getValue() >= MIN_FORWARDED_SHARE * forwarded)
            .map(Map.Entry::getKey);
    List<Cidr> toTrust = Stream.concat(trusted.stream(), networks).toList();
    return new ProxyFindings(List.copyOf(busiest.keySet()), toTrust, lacksField, null);
  }

  /** The Boyer-Moore vote, which ends on the address that has a majority if there is one. */
  private void voteFor(ClientAddress address) {
    if (majorityLead == 0) {
      majority = address;
    }
    majorityLead += address.equals(majority) ? 1 : -1;
  }

  /** Loopback is left out, because that is what a test on one machine looks like. */
  private @Nullable ClientAddress soleSender() {
    if (majority == null || anyForwarded || requests < MIN_SOLE_SENDER_REQUESTS) {
      return null;
    }
    boolean nearlyAll = sentBySlot[slotOf(majority)] >= MIN_SOLE_SENDER_SHARE * requests;
    return nearlyAll && !LOOPBACK.contains(majority) ? majority : null;
  }

  /** Fibonacci hashing, so that the same host number in several subnets gets different slots. */
  private static int slotOf(ClientAddress address) {
    return (address.hashCode() * 0x9E3779B9) >>> (Integer.SIZE - SLOT_BITS);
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
        forwardedByNetwork.merge(network, 1L, Long::sum);
        if (hop.equals(counted)) {
          forwarders.add(hop);
        }
      }
      hop = entry;
      end = comma;
    }
  }
}
