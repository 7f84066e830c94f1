package dev.ratectl.rules.match;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.Target;
import java.util.List;
import java.util.Locale;

/** Finds in a request what a rule counts by. */
final class TargetValues {
  private TargetValues() {}

  /**
   * A rule is skipped for a request that lacks its user, claim or header. An empty value is absent.
   */
  static boolean isPresent(Rule rule, Request request) {
    return switch (rule.target()) {
      case IP, ALL -> true;
      case USER -> request.user() != null;
      case HEADER -> isRepeated(rule, request) || hasValue(values(rule, request));
      case CLAIM -> hasValue(values(rule, request));
    };
  }

  /** The application might read another of the values than the one that was counted. */
  static boolean isRepeated(Rule rule, Request request) {
    return rule.target() == Target.HEADER && values(rule, request).size() > 1;
  }

  /** Returns the caller, for a rule whose value is present. */
  static Caller caller(Rule rule, Request request, int ipv6Prefix) {
    return switch (rule.target()) {
      case IP -> Caller.ip(request.address(), ipv6Prefix);
      case USER -> request.caller(ipv6Prefix);
      case ALL -> Caller.ALL;
      case HEADER -> Caller.header(requireNonNull(rule.targetName()), values(rule, request).get(0));
      case CLAIM -> Caller.claim(requireNonNull(rule.targetName()), values(rule, request).get(0));
    };
  }

  private static boolean hasValue(List<String> values) {
    return !values.isEmpty() && !values.get(0).isBlank();
  }

  private static List<String> values(Rule rule, Request request) {
    String name = requireNonNull(rule.targetName());
    return rule.target() == Target.HEADER
        ? request.headers().get(name.toLowerCase(Locale.ROOT))
        : request.claims().get(name);
  }
}
