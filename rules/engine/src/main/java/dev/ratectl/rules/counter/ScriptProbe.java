package dev.ratectl.rules.counter;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.redis.RedisErrorKind;
import dev.ratectl.rules.redis.Session;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Tries the decision script on every server, with temporary callers whose ids are random. */
public final class ScriptProbe {
  private static final String RULE = "(probe)";

  /** Enough to find a caller for each primary of a cluster with a hundred of them. */
  private static final int MAX_CANDIDATES = 1_000;

  private ScriptProbe() {}

  /**
   * Has each algorithm allow and deny a request. The counters expire after a second.
   *
   * @return the errors, at most one of each kind
   * @throws RulesException if Redis does not answer
   */
  public static List<ScriptError> run(RedisLimiter limiter, Session session) {
    List<Charge> charges = charges(limiter.router(), session);
    Map<RedisErrorKind, ScriptError> errors = new EnumMap<>(RedisErrorKind.class);
    // The first round uses up the limit, so the second takes the script's path for a denial.
    for (int round = 0; round < 2; round++) {
      for (PendingDecision decision : limiter.submit(charges, 1)) {
        try {
          decision.await();
        } catch (RulesException failure) {
          ScriptError error = ScriptError.in(failure);
          if (error == null) {
            throw failure;
          }
          errors.putIfAbsent(error.kind(), error);
        }
      }
    }
    return List.copyOf(errors.values());
  }

  /**
   * Returns charges of each algorithm for a caller on each server. There are at least two callers,
   * in different slots, which reveals a Redis that is sharded behind one address.
   */
  static List<Charge> charges(DecisionRouter router, Session session) {
    String prefix = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Set<String> nodes = new HashSet<>();
    List<Charge> charges = new ArrayList<>();
    int candidates = session.nodeOf(0).isEmpty() ? 2 : MAX_CANDIDATES;
    for (int i = 0; i < candidates; i++) {
      // The first two ids differ in their last character, which gives them different slots.
      Caller caller = Caller.user(prefix + i);
      String key = router.keysOf(charge(caller, Algorithm.FIXED_WINDOW)).get(0);
      if (nodes.add(session.nodeOf(session.slotOf(key))) || i == 1) {
        Arrays.stream(Algorithm.values()).forEach(each -> charges.add(charge(caller, each)));
      }
    }
    return charges;
  }

  private static Charge charge(Caller caller, Algorithm algorithm) {
    return new Charge(RULE, Quota.of(algorithm, 1, new Window(1)), caller);
  }
}
