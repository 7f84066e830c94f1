package dev.ratectl.bench.decisions;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import java.io.Closeable;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * An enforcer that uses only the API of 1.0.0, so that it links against any build. {@link
 * BuildContender} calls it from another class loader, and so through the JDK's interfaces.
 */
public final class ReleasedApiEnforcer implements IntPredicate, IntToLongFunction, Closeable {
  private final long limit;
  private final Web2Plane plane;
  private final Enforcer enforcer;
  private final List<Request> requests;

  public ReleasedApiEnforcer(
      String redisUri, String mongoUri, Duration timeout, List<String> addresses, long limit) {
    this.limit = limit;
    Quota quota = Quota.of(Algorithm.FIXED_WINDOW, limit, new Window(3600));
    List<Rule> rules =
        IntStream.range(0, 20)
            .mapToObj(i -> Rule.of("api-" + i, Target.IP, "/api/v" + i + "/*", quota))
            .toList();
    String namespace = UUID.randomUUID().toString().substring(0, 8);
    plane = Web2Plane.open(new PlaneSettings(redisUri, mongoUri, namespace, timeout, timeout));
    var plan = plane.revisions().plan(RuleSet.EMPTY.withRules(rules), OptionalLong.empty());
    plane.revisions().apply(plan, "bench", null);
    enforcer = plane.startEnforcer();
    requests = addresses.stream().map(address -> Request.of(address, "/api/v7/items")).toList();
  }

  /** Returns whether a caller's request is allowed. */
  @Override
  public boolean test(int caller) {
    Decision decision = enforcer.decide(requests.get(caller), 1);
    if (decision.degraded()) {
      throw new IllegalStateException("ratectl decided without Redis.");
    }
    return decision.allowed();
  }

  /** Returns what a caller has consumed. */
  @Override
  public long applyAsLong(int caller) {
    return limit
        - plane.callers().show(requests.get(caller)).get(0).allowances().get(0).remaining();
  }

  @Override
  public void close() {
    plane.close();
  }
}
