package dev.ratectl.rules.stats;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import java.lang.reflect.Field;

/**
 * The baseline for the cost of the counts by caller. It counts only violations, as 1.0.0 did. It is
 * put in by reflection, so that the engine needs no switch that only a benchmark would use.
 */
public final class WithoutCallerCounts extends CallerCounts {
  private final Tally tally;

  private WithoutCallerCounts(Tally tally) {
    super((address, count) -> {}, (user, count) -> {});
    this.tally = tally;
  }

  /** Call this before the enforcer's first decision. */
  public static void installIn(Enforcer enforcer) {
    try {
      Object pipeline = field(enforcer, "blockingPipeline").get(enforcer);
      Tally tally = (Tally) field(pipeline, "tally").get(pipeline);
      field(tally, "callers").set(tally, new WithoutCallerCounts(tally));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The engine's fields have changed.", e);
    }
  }

  @Override
  void add(Request request, int ipv6Prefix, Tally.Result result) {
    if (result == Tally.Result.VIOLATION) {
      tally.violation(request.caller(ipv6Prefix));
    }
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
