package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A reference implementation of the algorithms, written only for clarity. It uses lists and big
 * integers, and finds a wait by searching over future times. It models one caller under one rule.
 */
final class ReferenceLimiter {
  private record Spend(long at, long cost) {}

  /**
   * What has been spent. For a bucket, it is the debt: {@code owed / scale} tokens at {@code
   * owedAt}.
   */
  private static final class State {
    final List<Spend> spends = new ArrayList<>();
    BigInteger owed = BigInteger.ZERO;
    BigInteger scale = BigInteger.ONE;
    long owedAt;
    long forgottenAt;
  }

  private final Map<String, State> states = new HashMap<>();

  Verdict decide(Quota quota, long cost, long now, boolean spends) {
    states.values().removeIf(state -> now >= state.forgottenAt);
    Algorithm algorithm = quota.algorithm();
    List<Limit> limits = quota.limits();
    List<State> drawn =
        names(quota).stream().map(name -> states.computeIfAbsent(name, n -> new State())).toList();
    boolean allowed =
        IntStream.range(0, limits.size())
            .allMatch(i -> available(algorithm, drawn.get(i), limits.get(i), now) >= cost);

    List<Allowance> allowances = new ArrayList<>();
    long[] waits = new long[limits.size()];
    for (int i = 0; i < limits.size(); i++) {
      State state = drawn.get(i);
      Limit limit = limits.get(i);
      if (spends && allowed) {
        spend(algorithm, state, limit, now, cost);
      }
      if (spends) {
        long asNew = now + waitFor(algorithm, state, limit, now, limit.capacity());
        state.forgottenAt = allowed ? asNew : Math.max(state.forgottenAt, asNew);
      }
      long room = available(algorithm, state, limit, now);
      long reset = waitFor(algorithm, state, limit, now, room + 1);
      allowances.add(new Allowance(limit, room, Duration.ofMillis(reset)));
      waits[i] = waitFor(algorithm, state, limit, now, cost);
    }
    return allowed ? Verdict.allow(allowances) : Verdict.deny(allowances, waits, cost);
  }

  void reset(Quota quota) {
    names(quota).forEach(states::remove);
  }

  private static List<String> names(Quota quota) {
    return Stream.concat(Stream.of("main"), quota.also().stream().map(Limit::window))
        .map(place -> quota.algorithm() + " " + place)
        .toList();
  }

  private static long available(Algorithm algorithm, State state, Limit limit, long now) {
    long used =
        algorithm == Algorithm.TOKEN_BUCKET
            ? roundedUp(owed(state, limit, now), big(limit.window().millis())).longValueExact()
            : counted(algorithm, state, limit, now).stream().mapToLong(Spend::cost).sum();
    return Math.max(0, limit.capacity() - used);
  }

  private static void spend(Algorithm algorithm, State state, Limit limit, long now, long cost) {
    if (algorithm == Algorithm.TOKEN_BUCKET) {
      BigInteger scale = big(limit.window().millis());
      state.owed = owed(state, limit, now).add(big(cost).multiply(scale));
      state.scale = scale;
      state.owedAt = now;
    } else {
      List<Spend> counted = counted(algorithm, state, limit, now);
      state.spends.clear();
      state.spends.addAll(counted);
      state.spends.add(new Spend(now, cost));
    }
  }

  private static List<Spend> counted(Algorithm algorithm, State state, Limit limit, long now) {
    boolean fixed = algorithm == Algorithm.FIXED_WINDOW;
    return state.spends.stream()
        .filter(spend -> now - (fixed ? state.spends.get(0) : spend).at() < limit.window().millis())
        .toList();
  }

  private static BigInteger owed(State state, Limit limit, long now) {
    BigInteger scale = big(limit.window().millis());
    BigInteger owed =
        scale.equals(state.scale) ? state.owed : roundedUp(state.owed, state.scale).multiply(scale);
    return owed.min(big(limit.capacity()).multiply(scale))
        .subtract(big(now - state.owedAt).multiply(big(limit.count())))
        .max(BigInteger.ZERO);
  }

  /** Returns the shortest wait after which the amount fits, or 0 if it never will. */
  private static long waitFor(
      Algorithm algorithm, State state, Limit limit, long now, long amount) {
    long low = 0;
    long high = amount > limit.capacity() ? 0 : 1L << 54;
    while (low < high) {
      long middle = (low + high) / 2;
      if (available(algorithm, state, limit, now + middle) >= amount) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private static BigInteger roundedUp(BigInteger dividend, BigInteger divisor) {
    return dividend.add(divisor).subtract(BigInteger.ONE).divide(divisor);
  }

  private static BigInteger big(long number) {
    return BigInteger.valueOf(number);
  }
}
