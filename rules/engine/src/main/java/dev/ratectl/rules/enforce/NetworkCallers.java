package dev.ratectl.rules.enforce;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.stats.Statistics;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.jetbrains.annotations.ApiStatus;

/**
 * The callers in a network, each of which has counters of its own. Redis is never scanned, so in a
 * large network only the callers that the statistics name can be found.
 *
 * @param addresses one address of each caller
 * @param isComplete whether these are all the callers that the network can have
 * @hidden
 */
@ApiStatus.Internal
public record NetworkCallers(List<ClientAddress> addresses, boolean isComplete) {
  /** A network with up to 256 callers, such as an IPv4 /24, is listed in full. */
  private static final int MAX_ENUMERATED_BITS = 8;

  private static final int MAX_KNOWN_CALLERS = 1_000;

  /** Returns whether the network is, or is a part of, a single caller. */
  public boolean isOneCaller() {
    return isComplete && addresses.size() == 1;
  }

  static NetworkCallers find(Cidr network, int callerPrefix, Statistics statistics) {
    int bits = Math.max(0, callerPrefix - network.prefix());
    if (bits > MAX_ENUMERATED_BITS) {
      return new NetworkCallers(known(network, statistics), false);
    }
    int hostBits = network.network().isIpv4() ? 0 : 128 - callerPrefix;
    return new NetworkCallers(
        IntStream.range(0, 1 << bits).mapToObj(i -> nth(network, i, hostBits)).toList(), true);
  }

  private static ClientAddress nth(Cidr network, int index, int hostBits) {
    BigInteger offset = BigInteger.valueOf(index).shiftLeft(hostBits);
    return new ClientAddress(
        network.network().high() | offset.shiftRight(64).longValue(),
        network.network().low() | offset.longValue());
  }

  private static List<ClientAddress> known(Cidr network, Statistics statistics) {
    return statistics.recordedCallers(Target.IP).stream()
        .map(caller -> Cidr.parse(caller).network())
        .filter(network::contains)
        .distinct()
        .limit(MAX_KNOWN_CALLERS)
        .toList();
  }
}
