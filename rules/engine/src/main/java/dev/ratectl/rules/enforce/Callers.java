package dev.ratectl.rules.enforce;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.RecentScriptErrors;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.counter.ResetNotifier;
import dev.ratectl.rules.counter.ScriptError;
import dev.ratectl.rules.counter.ScriptHealth;
import dev.ratectl.rules.counter.ScriptProbe;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.redis.Session;
import dev.ratectl.rules.revision.InForce;
import dev.ratectl.rules.stats.Tally;
import dev.ratectl.rules.wait.Patience;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Operator actions on one caller: check a request, show usage and reset counters. Each action reads
 * the current rules from the stores. It fails when Redis is unreachable, because an in-memory count
 * in a short-lived process would allow every request.
 */
@SuppressWarnings("deprecation") // The engine's wiring is deprecated only for applications.
public final class Callers {
  /** Reading more counters at once would hold up the decisions in Redis. */
  private static final int MAX_COUNTERS_READ = 50_000;

  private final Stores stores;
  private final Patience patience;

  /**
   * Does no I/O.
   *
   * @deprecated It takes internal types. Use {@code Web2Plane.callers()}.
   */
  @Deprecated(since = "1.1.0")
  public Callers(Stores stores, Patience patience) {
    this.stores = stores;
    this.patience = patience;
  }

  /** Decides a request as an enforcer would: it spends quota and is counted in the statistics. */
  public Decision check(Request request, long cost) {
    Tally tally = stores.statistics().tally();
    Decision decision =
        new DecisionPipeline(this::spend, tally)
            .decide(
                request,
                cost,
                stores.restoreBlocks().forDecisions(),
                () -> new InForce(stores.revisions().restore()));
    try {
      tally.flush(patience.left());
    } catch (RulesException statisticsLost) {
      // Only the statistics are lost. The quota has been spent, so the decision is still returned.
    }
    return decision;
  }

  /** Returns what {@link #check} would answer, without spending quota or recording statistics. */
  public Decision preview(Request request, long cost) {
    return new DecisionPipeline(this::peek, stores.statistics().tally())
        .decide(request, cost, stores.activeBlocks().forDecisions(), this::published);
  }

  /**
   * Returns the counters that a request uses, starting with the default layer's. An exempt request
   * has none, and nor has an address on the allow or deny list.
   */
  public List<Usage> show(Request request) {
    return showAll(List.of(request), Map.of());
  }

  /** Returns the counters that an address and a user have in use, under any rule. */
  public List<Usage> showEverywhere(@Nullable ClientAddress address, @Nullable String user) {
    return showInUse(
        new NetworkCallers(address == null ? List.of() : List.of(address), true), user);
  }

  /** Returns the counters of one caller of any kind under every rule, in use or not. */
  public List<Usage> showEverywhere(Caller caller) {
    RuleSet rules = stores.revisions().published().rules();
    return usage(rules, allCharges(rules, caller));
  }

  /**
   * Returns the callers in a network, as far as they can be found.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public NetworkCallers callersIn(Cidr network) {
    int callerPrefix =
        network.network().isIpv4() ? 32 : stores.revisions().published().rules().ipv6Prefix();
    return NetworkCallers.find(network, callerPrefix, stores.statistics());
  }

  /**
   * Returns the counters that a network's callers and a user have in use, under any rule.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public List<Usage> showInUse(NetworkCallers network, @Nullable String user) {
    RuleSet rules = stores.revisions().published().rules();
    List<Charge> charges = new ArrayList<>();
    for (ClientAddress address : network.addresses()) {
      charges.addAll(allCharges(rules, Caller.ip(address, rules.ipv6Prefix())));
      if (charges.size() > MAX_COUNTERS_READ) {
        throw RulesException.badInput(
            "This network has too many counters to check under every rule. Give a path, or a"
                + " narrower network.");
      }
    }
    if (user != null) {
      charges.addAll(allCharges(rules, Caller.user(user)));
    }
    return inUse(rules, charges);
  }

  /**
   * Returns the counters that any of these requests would use.
   *
   * @param substitutes the callers to read in place of those that the requests name
   * @hidden
   */
  @ApiStatus.Internal
  public List<Usage> showAll(List<Request> requests, Map<Caller, Caller> substitutes) {
    InForce rules = published();
    Set<Charge> charges = new LinkedHashSet<>();
    for (Request request : requests) {
      if (rules.matcher().match(request) instanceof Match.Limited match) {
        for (Charge charge : DecisionPipeline.charges(match)) {
          Caller caller = substitutes.getOrDefault(charge.caller(), charge.caller());
          charges.add(new Charge(charge.rule(), charge.quota(), caller));
        }
      }
    }
    return usage(rules.revision().rules(), List.copyOf(charges));
  }

  /**
   * Clears the counters that {@link #show} lists, and returns whether any was in use. It leaves a
   * counter that all callers share; for that, give {@link Caller#ALL} to {@link #resetEverywhere}.
   */
  public boolean reset(Request request) {
    return reset(
        show(request).stream().filter(usage -> !usage.isShared()).map(Usage::charge).toList());
  }

  /** Clears a caller's counters under every rule, and returns whether any was in use. */
  public boolean resetEverywhere(Caller caller) {
    return reset(allCharges(stores.revisions().published().rules(), caller));
  }

  /** Clears these counters, and returns whether any was in use. */
  public boolean reset(List<Charge> charges) {
    long removed = withLimiter(limiter -> limiter.reset(charges));
    // Announce even if nothing was removed: an earlier attempt may have deleted the counters and
    // failed before announcing it.
    new ResetNotifier(stores.redis(), stores.keys()).announce();
    return removed > 0;
  }

  public Trial trial(Quota quota) {
    return new Trial(new RedisLimiter(stores.redis(), stores.keys(), patience.left()), quota);
  }

  /**
   * Runs the decision script for temporary callers, and reads the errors that enforcers have met
   * recently. It spends nobody's quota, and fails only if Redis is unreachable.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public ScriptHealth checkScript() {
    Session session = stores.redis().session();
    List<ScriptError> now = withLimiter(limiter -> ScriptProbe.run(limiter, session));
    try {
      return new ScriptHealth(now, new RecentScriptErrors(stores.redis(), stores.keys()).read());
    } catch (RulesException e) {
      if (now.isEmpty()) {
        throw e;
      }
      // What stops the script can stop these reads too, and the probe has already named it.
      return new ScriptHealth(now, List.of());
    }
  }

  private <T> T withLimiter(Function<RedisLimiter, T> work) {
    return patience.spendOn(
        left -> work.apply(new RedisLimiter(stores.redis(), stores.keys(), left)));
  }

  private static List<Charge> allCharges(RuleSet rules, Caller caller) {
    List<Charge> charges = new ArrayList<>();
    for (Rule rule : rules.rules()) {
      if (counts(rule, caller)) {
        charges.add(new Charge(rule.name(), rule.quota(), caller));
      }
    }
    if (caller.kind() == Target.IP || caller.kind() == Target.USER) {
      charges.add(new Charge(Rule.FALLBACK, rules.fallback(), caller));
    }
    return charges;
  }

  private static boolean counts(Rule rule, Caller caller) {
    String name = rule.targetName();
    boolean ignoreCase = rule.target() == Target.HEADER;
    return !rule.exempt()
        && rule.target() == caller.kind()
        && (name == null
            || caller.id().regionMatches(ignoreCase, 0, name + "=", 0, name.length() + 1));
  }

  private List<Usage> inUse(RuleSet rules, List<Charge> charges) {
    return usage(rules, charges).stream().filter(Usage::isInUse).toList();
  }

  private List<Usage> usage(RuleSet rules, List<Charge> charges) {
    Set<String> shadows =
        rules.rules().stream().filter(Rule::shadow).map(Rule::name).collect(Collectors.toSet());
    Iterator<Verdict> verdicts = withLimiter(limiter -> limiter.peek(charges, 1)).iterator();
    List<Usage> usage = new ArrayList<>();
    for (Charge charge : charges) {
      usage.add(new Usage(charge, shadows.contains(charge.rule()), verdicts.next().allowances()));
    }
    return usage;
  }

  private InForce published() {
    return new InForce(stores.revisions().published());
  }

  private CompletableFuture<Decision> spend(List<Charge> layers, List<Charge> shadows, long cost) {
    return CompletableFuture.completedFuture(
        withLimiter(limiter -> OperatorCounters.spend(limiter, layers, shadows, cost)));
  }

  private CompletableFuture<Decision> peek(List<Charge> layers, List<Charge> shadows, long cost) {
    return CompletableFuture.completedFuture(
        withLimiter(limiter -> OperatorCounters.peek(limiter, layers, shadows, cost)));
  }
}
