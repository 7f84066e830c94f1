package dev.ratectl.rules.monitor;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestValues;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Notices that the rules need a host or a header that never arrives, which usually means that the
 * proxy does not pass it on. An input that has arrived once, or has been warned of, is not watched
 * again. Any thread may call {@link #observe}, and one thread the other methods.
 */
final class MissingInputWatch {
  private static final int MIN_REQUESTS = 20;

  /** Every request has a host, but a header may be one that few clients send. */
  private static final Duration HEADER_PATIENCE = Duration.ofMinutes(1);

  /** Stands for the host among the names of headers, none of which can have a colon. */
  private static final String HOST = ":host";

  private static final class AwaitedInput {
    final LongAdder misses = new LongAdder();
    volatile boolean arrived;
    @Nullable Long firstMissedAt;
  }

  private final Set<String> settled = new HashSet<>();
  private Map<String, Rule> neededBy = Map.of();
  private @Nullable RuleSet rules;
  private volatile Map<String, AwaitedInput> awaited = Map.of();

  /** Returns whether it has any use for requests. */
  boolean isWatching() {
    return !awaited.isEmpty();
  }

  /**
   * Notes what has arrived, and returns an equivalent request that notes which headers it lacks.
   */
  Request observe(Request request) {
    Map<String, AwaitedInput> lacking = new HashMap<>();
    awaited.forEach(
        (name, input) -> {
          if (has(request, name)) {
            input.arrived = true;
          } else if (name.equals(HOST)) {
            input.misses.increment();
          } else {
            lacking.put(name, input);
          }
        });
    // The matcher looks a header up only if the rest of its rule matches. So health checks and
    // other requests that have no use for it are not counted.
    RequestValues counting =
        name -> {
          AwaitedInput input = lacking.remove(name);
          if (input != null) {
            input.misses.increment();
          }
          return request.headers().get(name);
        };
    return new Request(
        request.address(),
        request.user(),
        request.plan(),
        request.method(),
        request.path(),
        request.host(),
        counting,
        request.claims(),
        request.addressUnreadable());
  }

  /** Follows the rules in effect, and returns the warnings that have become due. */
  @SuppressWarnings("ReferenceEquality")
  List<String> check(RuleSet current, long nowNanos) {
    if (current != rules) {
      rules = current;
      neededBy = inputsOf(current);
    }
    List<String> warnings = new ArrayList<>();
    Map<String, AwaitedInput> next = new HashMap<>();
    neededBy.forEach(
        (name, rule) -> {
          AwaitedInput input = awaited.getOrDefault(name, new AwaitedInput());
          if (input.arrived || settled.contains(name)) {
            settled.add(name);
          } else if (isOverdue(name, input, nowNanos)) {
            settled.add(name);
            warnings.add(warning(name, rule, input.misses.sum()));
          } else {
            next.put(name, input);
          }
        });
    awaited = next;
    return warnings;
  }

  private static boolean has(Request request, String name) {
    return name.equals(HOST)
        ? request.host() != null
        : request.headers().get(name).stream().anyMatch(value -> !value.isBlank());
  }

  private static boolean isOverdue(String name, AwaitedInput input, long nowNanos) {
    long misses = input.misses.sum();
    if (misses == 0) {
      return false;
    }
    long since = input.firstMissedAt == null ? nowNanos : input.firstMissedAt;
    input.firstMissedAt = since;
    return misses >= MIN_REQUESTS
        && (name.equals(HOST) || nowNanos - since >= HEADER_PATIENCE.toNanos());
  }

  /** Returns the first active rule that needs each input. */
  private static Map<String, Rule> inputsOf(RuleSet rules) {
    Map<String, Rule> inputs = new HashMap<>();
    for (Rule rule : rules.rules()) {
      if (rule.active() && rule.host() != null) {
        inputs.putIfAbsent(HOST, rule);
      }
      if (rule.active() && rule.target() == Target.HEADER) {
        inputs.putIfAbsent(requireNonNull(rule.targetName()).toLowerCase(Locale.ROOT), rule);
      }
    }
    return inputs;
  }

  private static String warning(String name, Rule rule, long requests) {
    String ruleName = QuotedText.of(rule.name());
    if (name.equals(HOST)) {
      return ("The rule %s needs the request's host, but none of %s requests has had one, so no"
              + " rule with a host has matched. Have the proxy send X-Forwarded-Host, or give"
              + " \"host\" to /v1/check.")
          .formatted(ruleName, requests);
    }
    return ("The rule %s counts by the header %s, but none of %s requests has had it, so the rule"
            + " has been skipped. If clients send that header, have the proxy pass it on.")
        .formatted(ruleName, rule.targetName(), requests);
  }
}
