package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a rule, or the fallback, grants each caller. A request spends from every limit or from none.
 *
 * @param also additional limits with the same algorithm, sorted from the shortest window to the
 *     longest
 */
public record Quota(Algorithm algorithm, Limit limit, List<Limit> also, OnFailure onFailure) {
  /** A sliding window stores an entry for each request that it counts. */
  public static final long MAX_SLIDING_LIMIT = 100_000;

  public static final int MAX_ALSO = 8;

  public Quota {
    if (also.size() > MAX_ALSO) {
      throw RulesException.badInput(
          "\"also\" has " + also.size() + " limits. The maximum is " + MAX_ALSO + ".");
    }
    if (also.size() > 1) {
      also = also.stream().sorted(Comparator.comparingLong(l -> l.window().seconds())).toList();
    }
    also = List.copyOf(also);
    check(algorithm, limit);
    for (int i = 0; i < also.size(); i++) {
      check(algorithm, also.get(i));
      // The counters of these limits are identified by their window, so it must be unique.
      if (i > 0 && also.get(i).window().equals(also.get(i - 1).window())) {
        throw RulesException.badInput(
            "\"also\" has two limits with the window "
                + also.get(i).window()
                + ". Keep one of them.");
      }
    }
  }

  /** Creates a quota with one limit, which is counted in memory while Redis is unreachable. */
  public static Quota of(Algorithm algorithm, long count, Window window) {
    return new Quota(algorithm, new Limit(count, window), List.of(), OnFailure.LOCAL);
  }

  /** Returns the main limit, followed by the additional ones. */
  public List<Limit> limits() {
    return also.isEmpty()
        ? List.of(limit)
        : Stream.concat(Stream.of(limit), also.stream()).toList();
  }

  private static void check(Algorithm algorithm, Limit limit) {
    if (algorithm != Algorithm.TOKEN_BUCKET && limit.capacity() != limit.count()) {
      throw RulesException.badInput(
          "a burst does not apply to " + algorithm + ". Remove it, or use token_bucket.");
    }
    if (algorithm == Algorithm.SLIDING_WINDOW && limit.count() > MAX_SLIDING_LIMIT) {
      throw RulesException.badInput(
          "a sliding window limit of %s is above %s. Use fixed_window or token_bucket."
              .formatted(limit.count(), MAX_SLIDING_LIMIT));
    }
  }
}
