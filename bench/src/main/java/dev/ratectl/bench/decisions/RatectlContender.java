package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;
import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.RedisEndpoint;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.stats.WithoutCallerCounts;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * ratectl's full decision path: incidents, matching among 20 rules, the script and the statistics.
 */
final class RatectlContender implements BenchmarkContender {
  private static final int TENANTS = 100;
  private static final long SHARED_LIMIT = 1_000_000_000;

  private final String name;
  private final DecisionWorkload workload;
  private final Web2Plane plane;
  private final Enforcer enforcer;
  private final List<Request> requests;

  RatectlContender(
      String name,
      BenchmarkEnvironment environment,
      DecisionWorkload workload,
      Algorithm algorithm) {
    this(name, environment, environment.redis(), workload, algorithm, false);
  }

  /** With {@code layered}, a request must also pass a limit for its tenant and one for the site. */
  RatectlContender(
      String name,
      BenchmarkEnvironment environment,
      RedisEndpoint redis,
      DecisionWorkload workload,
      Algorithm algorithm,
      boolean layered) {
    this.name = name;
    this.workload = workload;
    // Refill only one token per hour, so that the count can be checked.
    long rate = algorithm == Algorithm.TOKEN_BUCKET ? 1 : workload.limit();
    Limit limit =
        new Limit(rate, new Window(DecisionWorkload.WINDOW.toSeconds()), workload.limit());
    Quota quota = new Quota(algorithm, limit, List.of(), OnFailure.LOCAL);
    List<Rule> rules =
        IntStream.range(0, 20)
            .mapToObj(i -> Rule.of("api-" + i, Target.IP, "/api/v" + i + "/*", quota))
            .toList();
    RuleSet ruleSet = RuleSet.EMPTY.withRules(rules);
    if (layered) {
      ruleSet =
          ruleSet.with(layer("tenant", Target.CLAIM, "org")).with(layer("site", Target.ALL, null));
    }
    plane = environment.plane(redis, ruleSet);
    enforcer = plane.startEnforcer();
    requests =
        workload.forEachCaller(
            caller ->
                Request.of(BenchmarkEnvironment.address(caller), "/api/v7/items")
                    .withClaim("org", "org-" + caller % TENANTS));
  }

  private static Rule layer(String name, Target target, @Nullable String claim) {
    Window window = new Window(DecisionWorkload.WINDOW.toSeconds());
    Quota quota = Quota.of(Algorithm.FIXED_WINDOW, SHARED_LIMIT, window);
    PathPattern api = PathPattern.parse("/api/**");
    return new Rule(
        name, target, api, List.of(), null, quota, true, false, claim, null, name, false);
  }

  /** Throws unless the tenants and the site have each counted what the callers have. */
  void requireEqualLayers() {
    long byCallers = IntStream.range(0, workload.callers()).mapToLong(this::consumed).sum();
    long byTenants = IntStream.range(0, TENANTS).mapToLong(i -> consumedInLayer(i, "tenant")).sum();
    requireEqual("What the tenants spent", byTenants, byCallers);
    requireEqual("What the site spent", consumedInLayer(0, "site"), byCallers);
  }

  private long consumedInLayer(int caller, String rule) {
    return plane.callers().show(requests.get(caller)).stream()
        .filter(usage -> usage.charge().rule().equals(rule))
        .mapToLong(usage -> SHARED_LIMIT - usage.allowances().get(0).remaining())
        .sum();
  }

  @Override
  public String name() {
    return name;
  }

  String namespace() {
    return plane.namespace();
  }

  void stopCountingCallers() {
    WithoutCallerCounts.installIn(enforcer);
  }

  /** Blocks networks of several sizes that hold none of the callers, and waits for the effect. */
  void applyBlockList(int entries) {
    List<Subject> networks =
        IntStream.range(0, entries)
            .mapToObj(
                i -> Subject.address((11 + i % 200) + "." + i / 200 + ".0.0/" + (20 + i % 13)))
            .toList();
    plane.blockLists().apply(BlockListAction.block("feed", networks, null), "bench", null);
    Request blocked = Request.of("11.0.0.1", "/api/v7/items");
    BenchmarkEnvironment.await(
        "The block list did not take effect.",
        () -> enforcer.decide(blocked, 1).outcome() == Outcome.BLOCKED);
  }

  boolean countedCallers() {
    return plane
            .statistics()
            .topCallers(DecisionWorkload.WINDOW, TopCallers.Grouping.CALLER, 1)
            .requests()
        > 0;
  }

  @Override
  public boolean allows(int caller) {
    return isAllowed(enforcer.decide(requests.get(caller), 1));
  }

  @Override
  public CompletionStage<Boolean> allowsAsync(int caller) {
    return enforcer.decideAsync(requests.get(caller), 1).thenApply(RatectlContender::isAllowed);
  }

  private static boolean isAllowed(Decision decision) {
    require(!decision.degraded(), "ratectl decided without Redis.");
    return decision.allowed();
  }

  @Override
  public long consumed(int caller) {
    var usage = plane.callers().show(requests.get(caller)).get(0);
    return workload.limit() - usage.allowances().get(0).remaining();
  }

  @Override
  public void requireDenials(long denials) {
    enforcer.close();
    var violations =
        plane.statistics().violations(DecisionWorkload.WINDOW, workload.callers()).ip();
    long counted = violations.values().stream().mapToLong(Long::longValue).sum();
    requireEqual("ratectl's violations", counted, denials);
  }

  @Override
  public void close() {
    plane.close();
  }
}
