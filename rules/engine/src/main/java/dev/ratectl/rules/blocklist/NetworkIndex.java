package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A set of CIDR blocks in which a look-up takes at most one hash probe for each prefix length,
 * however many blocks there are. It is immutable.
 */
final class NetworkIndex {
  private static final int MAX_BUCKET_BITS = 16;

  private final Set<Cidr> networks;
  private final int[] ipv6Prefixes;
  private final int bucketShift;

  /**
   * The prefix lengths that occur in each equal part of the IPv4 space, as bits. A feed has about
   * twenty lengths, and with this most requests need one probe or none.
   */
  private final long[] ipv4Prefixes;

  NetworkIndex(Collection<Cidr> blocks) {
    networks = new HashSet<>(blocks);
    ipv6Prefixes =
        blocks.stream()
            .filter(block -> !block.network().isIpv4())
            .mapToInt(Cidr::prefix)
            .distinct()
            .sorted()
            .toArray();
    int bucketBits =
        Math.min(MAX_BUCKET_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(blocks.size()));
    bucketShift = 32 - bucketBits;
    ipv4Prefixes = new long[1 << bucketBits];
    for (Cidr block : networks) {
      if (block.network().isIpv4()) {
        int first = bucketOf(block.network());
        int count = 1 << Math.max(0, bucketBits - block.prefix());
        for (int bucket = first; bucket < first + count; bucket++) {
          ipv4Prefixes[bucket] |= 1L << block.prefix();
        }
      }
    }
  }

  boolean contains(Cidr block) {
    return networks.contains(block);
  }

  Stream<Cidr> stream() {
    return networks.stream();
  }

  /** Returns the blocks that contain all of a network, the widest first. */
  List<Cidr> covering(Cidr network) {
    List<Cidr> found = new ArrayList<>(0);
    if (network.network().isIpv4()) {
      for (long left = ipv4Prefixes[bucketOf(network.network())]; left != 0; left &= left - 1) {
        probe(network, Long.numberOfTrailingZeros(left), found);
      }
    } else {
      for (int prefix : ipv6Prefixes) {
        probe(network, prefix, found);
      }
    }
    return found;
  }

  private void probe(Cidr network, int prefix, List<Cidr> found) {
    Cidr candidate = new Cidr(network.network(), prefix);
    if (prefix <= network.prefix() && networks.contains(candidate)) {
      found.add(candidate);
    }
  }

  private int bucketOf(ClientAddress address) {
    return (int) ((address.low() & 0xFFFF_FFFFL) >>> bucketShift);
  }
}
