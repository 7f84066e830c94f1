package dev.ratectl.rules.stats;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.stats.Tally.Result;
import dev.ratectl.rules.stats.TopCallers.Kind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/**
 * One process's requests by address, user and network, in bounded memory. A decision touches only
 * the exact buffers. Everything slower happens once for each caller, when they are emptied:
 * ranking, adding addresses up into networks, and passing on the violations.
 */
class CallerCounts {
  private static final int BUFFERED_ADDRESSES = 16_000;

  /** Fewer than the addresses, since an id can take 2 kB. */
  private static final int BUFFERED_USERS = 4_000;

  private static final int RANKED_CALLERS = 4 * CallerSketch.MAX_CALLERS;
  private static final int IPV4_NETWORK_PREFIX = 24;
  private static final int IPV6_NETWORK_PREFIX = 48;

  private final HeavyHitters<Cidr> addresses = new HeavyHitters<>(RANKED_CALLERS);
  private final HeavyHitters<Cidr> networks = new HeavyHitters<>(RANKED_CALLERS);
  private final HeavyHitters<String> users = new HeavyHitters<>(RANKED_CALLERS);
  private final CountBuffer<ClientAddress> ipv4Buffer;
  private final CountBuffer<Cidr> ipv6Buffer;
  private final CountBuffer<String> userBuffer;

  CallerCounts(ObjLongConsumer<String> ipViolations, ObjLongConsumer<String> userViolations) {
    CountBuffer.Sink<Cidr> addressSink =
        (caller, requests, denied, violations) -> {
          addresses.add(caller, requests, denied);
          // This comes before any address is dropped, so a network of light addresses is found.
          networks.add(networkOf(caller), requests, denied);
          if (violations > 0) {
            ipViolations.accept(caller.toString(), violations);
          }
        };
    ipv6Buffer = new CountBuffer<>(BUFFERED_ADDRESSES, addressSink);
    ipv4Buffer =
        new CountBuffer<>(
            BUFFERED_ADDRESSES,
            (address, requests, denied, violations) ->
                addressSink.accept(Cidr.of(address), requests, denied, violations));
    userBuffer =
        new CountBuffer<>(
            BUFFERED_USERS,
            (id, requests, denied, violations) -> {
              users.add(id, requests, denied);
              if (violations > 0) {
                userViolations.accept(id, violations);
              }
            });
  }

  void add(Request request, int ipv6Prefix, Result result) {
    String user = request.user();
    if (user != null) {
      userBuffer.add(RecordedUserIds.forTraffic(user), result);
    }
    // A violation belongs to the user alone, if there is one.
    Result ofAddress = user != null && result == Result.VIOLATION ? Result.REFUSED : result;
    if (request.address().isIpv4()) {
      ipv4Buffer.add(request.address(), ofAddress);
    } else {
      ipv6Buffer.add(new Cidr(request.address(), ipv6Prefix), ofAddress);
    }
  }

  void emptyBuffers() {
    ipv4Buffer.empty();
    ipv6Buffer.empty();
    userBuffer.empty();
  }

  /** Returns the busiest callers of each kind that has any, and starts from zero. */
  Map<Kind, CallerSketch> drain() {
    Map<Kind, CallerSketch> sketches = new EnumMap<>(Kind.class);
    sketches.put(Kind.IP, drain(addresses));
    sketches.put(Kind.NETWORK, drain(networks));
    sketches.put(Kind.USER, drain(users));
    sketches.values().removeIf(sketch -> sketch.requests() == 0);
    return sketches;
  }

  private static CallerSketch drain(HeavyHitters<?> hitters) {
    HeavyHitters.Ranking<?> ranking = hitters.drainRanking(CallerSketch.MAX_CALLERS);
    List<CallerSketch.Count> callers = new ArrayList<>();
    for (HeavyHitters.Hitter<?> hitter : ranking.hitters()) {
      callers.add(
          new CallerSketch.Count(hitter.key().toString(), hitter.count(), hitter.marked(), 0));
    }
    return new CallerSketch(
        ranking.total(), ranking.totalMarked(), ranking.maxUndercount(), 0, callers);
  }

  /** If the rules make a caller wider than a /48, the caller is its own network. */
  private static Cidr networkOf(Cidr caller) {
    int prefix = caller.network().isIpv4() ? IPV4_NETWORK_PREFIX : IPV6_NETWORK_PREFIX;
    return new Cidr(caller.network(), Math.min(prefix, caller.prefix()));
  }
}
