package dev.ratectl.rules.enforce;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.revision.InForce;
import dev.ratectl.rules.stats.Tally;
import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.rules.wait.Futures;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Runs the steps of a decision in order: incidents, rule matching, counters and statistics. */
final class DecisionPipeline {
  /** Spends from every layer or from none, and from each shadow charge independently. */
  interface Counters {
    CompletableFuture<Decision> decide(List<Charge> layers, List<Charge> shadows, long cost);
  }

  private final Counters counters;
  private final Tally tally;

  DecisionPipeline(Counters counters, Tally tally) {
    this.counters = counters;
    this.tally = tally;
  }

  /** Like {@link #start}, for counters that wait for Redis themselves. */
  Decision decide(Request request, long cost, IncidentState incidents, Supplier<InForce> rules) {
    return Futures.join(start(request, cost, incidents, rules));
  }

  /**
   * Starts a decision. The request's headers and claims are read before this returns. A pause or a
   * block applies even if the rules cannot be fetched.
   */
  CompletableFuture<Decision> start(
      Request request, long cost, IncidentState incidents, Supplier<InForce> rules) {
    if (cost < 1) {
      throw RulesException.badInput("A cost of " + cost + " is below 1. Give 1 or more.");
    }
    Incident incident = incidents.stopping(request);
    if (incident != null) {
      Decision stopped = decideByIncident(incident, incidents.now());
      // Count these too, or an attack that is being blocked would appear to have ended.
      tally.request(stopped.outcome() == Outcome.PAUSED ? "(paused)" : "(blocked)", false);
      tally.caller(request, ipv6PrefixIfKnown(request, rules), Tally.Result.REFUSED);
      return CompletableFuture.completedFuture(stopped);
    }
    InForce inForce = rules.get();
    Match match = inForce.matcher().match(request);
    if (match instanceof Match.Limited limited) {
      List<Charge> layers = layersToAsk(limited.enforced(), cost);
      return counters
          .decide(layers, limited.shadows(), cost)
          .thenApply(counted -> record(request, inForce, match, recordLayers(counted, layers)));
    }
    return CompletableFuture.completedFuture(
        record(request, inForce, match, decideWithoutCounting(match)));
  }

  /** Counts a decision that the rules have made in the statistics. */
  private Decision record(Request request, InForce inForce, Match match, Decision decision) {
    if (decision.outcome() == Outcome.ALLOWED && decision.allowance() != null) {
      tally.spentQuota();
    }
    tally.request(requireNonNull(decision.rule()), decision.allowed());
    Tally.Result result = decision.allowed() ? Tally.Result.ALLOWED : Tally.Result.REFUSED;
    if (match instanceof Match.Limited limited && isOverLimit(decision.outcome())) {
      result = tallyViolation(chargeOf(limited, decision).caller());
    }
    tally.caller(request, inForce.revision().rules().ipv6Prefix(), result);
    return decision;
  }

  /** Returns the charges of the default layer, the other layers and the shadow rules. */
  static List<Charge> charges(Match.Limited match) {
    return Stream.concat(match.enforced().stream(), match.shadows().stream()).toList();
  }

  /** Returns whether the cost is more than one of the charge's limits can ever hold. */
  static boolean exceedsCapacity(Charge charge, long cost) {
    return charge.quota().limits().stream().anyMatch(limit -> cost > limit.capacity());
  }

  private static boolean isOverLimit(Outcome outcome) {
    return outcome == Outcome.LIMITED || outcome == Outcome.COST_TOO_HIGH;
  }

  private static Charge chargeOf(Match.Limited match, Decision decision) {
    for (int i = 0; i < match.layers().size(); i++) {
      if (match.layers().get(i).rule().equals(decision.rule())) {
        return match.layers().get(i);
      }
    }
    return match.winner();
  }

  /** Whoever meets a limit that all callers have used up together is no offender. */
  private Tally.Result tallyViolation(Caller counted) {
    if (counted.kind() == Target.HEADER || counted.kind() == Target.CLAIM) {
      tally.violation(counted);
    }
    return counted.kind() == Target.ALL ? Tally.Result.REFUSED : Tally.Result.VIOLATION;
  }

  /** Only an IPv6 caller needs the rules in order to be named in the statistics. */
  private static int ipv6PrefixIfKnown(Request request, Supplier<InForce> rules) {
    try {
      RuleSet known = request.address().isIpv4() ? RuleSet.EMPTY : rules.get().revision().rules();
      return known.ipv6Prefix();
    } catch (RulesException rulesUnreadable) {
      return RuleSet.EMPTY.ipv6Prefix();
    }
  }

  /** Counts the shadow rules and the other layers, and adds those layers to the decision. */
  private Decision recordLayers(Decision decision, List<Charge> layers) {
    for (int i = 0; i < decision.shadows().size(); i++) {
      Decision.Shadow shadow = decision.shadows().get(i);
      tally.request(shadow.rule() + Traffic.SHADOW, shadow.allowed());
    }
    if (layers.size() == 1 || !decision.allowed()) {
      return decision;
    }
    List<String> others = new ArrayList<>(layers.size() - 1);
    for (Charge layer : layers) {
      if (!layer.rule().equals(decision.rule())) {
        others.add(layer.rule());
        tally.passedLayer(layer.rule());
      }
    }
    return decision.withOtherLayers(others);
  }

  /**
   * A layer that can never hold the cost answers alone. Another layer's denial, whether it is
   * cached or comes first on a cluster, would tell the client that waiting helps.
   */
  private static List<Charge> layersToAsk(List<Charge> layers, long cost) {
    if (layers.size() > 1 && cost > 1) {
      for (Charge layer : layers) {
        if (exceedsCapacity(layer, cost)) {
          return List.of(layer);
        }
      }
    }
    return layers;
  }

  private static Decision decideWithoutCounting(Match match) {
    Outcome outcome = Outcome.DENY_LISTED;
    if (match instanceof Match.Exempt) {
      outcome = Outcome.ALLOW_LISTED;
    } else if (match instanceof Match.ExemptByRule) {
      outcome = Outcome.EXEMPT;
    } else if (match instanceof Match.RepeatedHeader) {
      outcome = Outcome.REPEATED_HEADER;
    }
    return new Decision(outcome, match.rule(), null, null, false, List.of());
  }

  private static Decision decideByIncident(Incident incident, Instant now) {
    Outcome outcome =
        incident.subject() instanceof Subject.Everyone ? Outcome.PAUSED : Outcome.BLOCKED;
    Instant until = incident.until();
    Duration left = until == null ? null : Duration.between(now, until);
    return new Decision(outcome, null, null, left, false, List.of());
  }
}
